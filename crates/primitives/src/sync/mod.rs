//! The one shim between the queues and the atomics they run on.
//!
//! | Build | Atomics |
//! |---|---|
//! | normal | `core`'s own |
//! | `--cfg loom` | loom's, so that the models run the shipped code |
//! | `--cfg ringway_steps` | `core`'s, with a hook before each step that can freeze or delay a thread |

mod access;
#[cfg(any(loom, ringway_steps))]
mod instrumented;
#[cfg(loom)]
mod model;
#[cfg(all(ringway_steps, not(loom)))]
pub mod steps;

#[cfg(all(feature = "alloc", not(loom)))]
pub use alloc::sync::Arc;
#[cfg(all(target_has_atomic = "64", not(any(loom, ringway_steps))))]
pub use core::sync::atomic::AtomicU64;
pub use core::sync::atomic::Ordering;
#[cfg(not(any(loom, ringway_steps)))]
pub use core::sync::atomic::{AtomicBool, AtomicPtr, AtomicU8, AtomicU32, AtomicUsize, fence};
#[cfg(all(feature = "std", not(loom)))]
pub use std::{
    sync::{Mutex, MutexGuard},
    thread, thread_local,
};

pub use access::{Access, AccessTable};
#[cfg(any(loom, ringway_steps))]
pub use instrumented::*;
#[cfg(loom)]
pub use loom::{
    sync::{Arc, Mutex, MutexGuard},
    thread, thread_local,
};

/// Idles for `spins` spin-loop hints. It waits for nobody, so loom and Miri skip it.
#[inline]
pub fn pause(spins: u32) {
    if !cfg!(any(loom, miri)) {
        for _ in 0..spins {
            core::hint::spin_loop();
        }
    }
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
