//! The queue on the heap.

use core::cell::UnsafeCell;

use ringway_primitives::sync::Arc;
use ringway_ring_core::{CapacityError, Heap, check_capacity, or_panic};

use crate::cursor::Cursor;
use crate::ring::{Cell, Cells, Ring};
use crate::{Consumer, Producer};

pub(crate) type Owner<T> = Arc<Ring<Heap<Cell<T>>>>;

impl<T> Cells for Heap<Cell<T>> {
    type Item = T;

    fn cells(&self) -> &[Cell<T>] {
        self
    }
}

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
/// The error covers the slots. The few hundred bytes that the ends share are allocated as an `Arc` is.
///
/// ```
/// let error = ringway_spsc::try_bounded::<u8>(0).unwrap_err();
/// assert_eq!(error.to_string(), "queue capacity must be at least 1");
/// ```
pub fn try_bounded<T>(capacity: usize) -> Result<(Producer<T>, Consumer<T>), CapacityError> {
    check_capacity(capacity)?;
    let ring = Arc::new(Ring::new(Heap::<UnsafeCell<T>>::uninit(capacity)?, capacity));
    // SAFETY: the ring is new, and each cursor is given a share in it below.
    let mut writer = unsafe { Cursor::new(&ring) };
    // SAFETY: likewise.
    let mut reader = unsafe { Cursor::new(&ring) };
    (writer.owner, reader.owner) = (Some(ring.clone()), Some(ring));
    Ok((Producer::new(writer), Consumer::new(reader)))
}
