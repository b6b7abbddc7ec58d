//! The one shim between the queues and the atomics they run on.
//!
//! | Build | Atomics |
//! |---|---|
//! | normal | `core`'s own |
//! | feature `portable-atomic` | that crate's, for cores without compare-and-swap |
//! | `--cfg loom` | loom's, so that the models run the shipped code |
//! | `--cfg ringway_steps` | `core`'s, with a hook before each step that can freeze or delay a thread |

mod access;
#[cfg(any(loom, ringway_steps))]
pub mod hints;
#[cfg(any(loom, ringway_steps))]
mod instrumented;
#[cfg(loom)]
mod model;
#[cfg(all(ringway_steps, not(loom)))]
pub mod steps;

#[cfg(any(loom, ringway_steps))]
pub use core::sync::atomic::Ordering;
#[cfg(not(any(loom, ringway_steps, feature = "portable-atomic")))]
pub use core::sync::atomic::*;
#[cfg(all(feature = "std", not(loom)))]
pub use std::{
    sync::{Condvar, Mutex, MutexGuard},
    thread_local,
};

pub use access::{Access, AccessTable};
#[cfg(any(loom, ringway_steps))]
pub use instrumented::*;
#[cfg(loom)]
pub use loom::{
    sync::{Condvar, Mutex, MutexGuard},
    thread_local,
};
#[cfg(all(feature = "portable-atomic", not(any(loom, ringway_steps))))]
pub use portable_atomic::*;

/// Locks `mutex`. Ringway runs no foreign code under a lock, so a poisoned one is still whole.
#[cfg(feature = "std")]
#[inline]
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

/// Defines a function that is `const`, except under loom, whose atomics are made at run time.
#[macro_export]
macro_rules! const_fn {
    ($(#[$attribute:meta])* $visibility:vis const fn $($rest:tt)*) => {
        #[cfg(not(loom))]
        $(#[$attribute])* $visibility const fn $($rest)*
        #[cfg(loom)]
        $(#[$attribute])* $visibility fn $($rest)*
    };
}
