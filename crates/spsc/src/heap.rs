//! The queue on the heap.

use ringway_primitives::memory::{RawAllocation, Shared};
use ringway_ring_core::{CapacityError, or_panic, with_capacity};

use crate::ring::Ring;
use crate::{Consumer, Producer};

/// Makes a queue that holds exactly `capacity` items, and returns its two ends.
///
/// It allocates here and never again.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
///
/// # Examples
///
/// ```
/// let (mut producer, mut consumer) = ringway_spsc::bounded(8);
/// std::thread::spawn(move || producer.push("hello")).join().unwrap().unwrap();
/// assert_eq!(consumer.pop(), Some("hello"));
/// ```
#[must_use]
#[track_caller]
pub fn bounded<T>(capacity: usize) -> (Producer<T>, Consumer<T>) {
    or_panic(try_bounded(capacity))
}

/// Like [`bounded`], but returns an error where that panics.
///
/// ```
/// let error = ringway_spsc::try_bounded::<u8>(0).unwrap_err();
/// assert_eq!(error.to_string(), "queue capacity must be at least 1");
/// ```
pub fn try_bounded<T>(capacity: usize) -> Result<(Producer<T>, Consumer<T>), CapacityError> {
    let allocation = with_capacity(capacity, RawAllocation::uninit)?;
    // SAFETY: the ring keeps the cells.
    let [first, second] =
        unsafe { Shared::pair_on(allocation, |cells| Ring::new(cells, capacity)) };
    let ring = core::ptr::from_ref(&*first);
    // SAFETY: moving an owner does not move the ring.
    let ring = unsafe { &*ring };
    // SAFETY: the ring is new, and the end has a share in it.
    let producer = unsafe { Producer::new(ring, Some(first)) };
    // SAFETY: likewise.
    Ok((producer, unsafe { Consumer::new(ring, Some(second)) }))
}
