//! Slot storage and the sequence ring that the Ringway queues share.
//!
//! This crate is an implementation detail. Depend on a queue crate instead: only their APIs are
//! stable.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod batches;
mod capacity;
mod growth;
// The rest needs compare-and-swap. Without it only spsc builds, which uses none of this.
#[cfg(any(target_has_atomic = "ptr", feature = "portable-atomic"))]
mod iter;
#[cfg(any(target_has_atomic = "ptr", feature = "portable-atomic"))]
mod ring;
#[cfg(any(target_has_atomic = "ptr", feature = "portable-atomic"))]
mod slot;

pub use batches::{Sink, SliceSink, Source};
#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
pub use capacity::with_capacity;
pub use capacity::{CapacityError, assert_capacity, or_panic};
pub use growth::Growth;
#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
pub use ring::HeapSlots;
#[cfg(any(target_has_atomic = "ptr", feature = "portable-atomic"))]
pub use {
    iter::Iter,
    ring::{InlineSlots, Ring, RingSlot, Storage},
    slot::Slot,
};
