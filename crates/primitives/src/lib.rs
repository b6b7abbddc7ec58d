//! Small parts that every Ringway queue is built from.
//!
//! This crate is an implementation detail. Depend on a queue crate instead: only their APIs are
//! stable.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", loom, ringway_steps))]
extern crate std;

mod cache;
mod drain;
mod hint;
#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
pub mod memory;
mod miss;
#[cfg(any(target_has_atomic = "ptr", feature = "portable-atomic"))]
mod pages;
pub mod pause;
mod prefetch;
pub mod seq;
pub mod sync;
pub mod tuning;

pub use cache::{
    CachePadded, Lookahead, enable_prefetch, prefetch_read, prefetch_write, slots_ahead,
};
pub use drain::{Drain, IntoIter, drop_all, into_iter};
pub use hint::cold_path;
pub use miss::{Miss, retry_while_busy};
#[cfg(any(target_has_atomic = "ptr", feature = "portable-atomic"))]
pub use pages::Pages;
