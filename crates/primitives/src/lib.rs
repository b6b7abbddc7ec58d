//! Small parts that every Ringway queue is built from.
//!
//! This crate is an implementation detail. Depend on a queue crate instead: only their APIs are
//! stable.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", loom, ringway_steps))]
extern crate std;

mod backoff;
mod cache;
mod drain;
mod pacer;
pub mod seq;
pub mod sync;
pub mod tuning;

pub use backoff::{Backoff, Contention};
pub use cache::{CACHE_LINE, CachePadded, prefetch_read, prefetch_write};
pub use drain::drop_all;
pub use pacer::{Pacer, pace};
