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
mod contention;
mod drain;
mod pacer;
pub mod seq;
pub mod sync;
pub mod tuning;

pub use backoff::{Backoff, Patience};
pub use cache::{CachePadded, prefetch_read, prefetch_write, slots_a_line, slots_ahead};
pub use contention::{Contention, take_a_number};
pub use drain::drop_all;
pub use pacer::Pacer;
