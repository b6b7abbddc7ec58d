//! Slot storage and the sequence ring that the Ringway queues share.
//!
//! This crate is an implementation detail. Depend on a queue crate instead: only their APIs are
//! stable.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod capacity;
#[cfg(feature = "alloc")]
mod heap;
mod iter;
mod ring;
mod sink;
mod slot;

pub use capacity::{CapacityError, assert_capacity, check_capacity, or_panic};
#[cfg(feature = "alloc")]
pub use heap::Heap;
pub use iter::Iter;
#[cfg(feature = "alloc")]
pub use ring::HeapSlots;
pub use ring::{InlineSlots, Ring, Storage};
pub use ringway_primitives::Patience;
pub use sink::{Sink, SliceSink};
pub use slot::Slot;
#[cfg(feature = "alloc")]
pub use slot::slots_per_block;
