//! The functions that make a queue and return its two ends.

use ringway_primitives::memory::Shared;
use ringway_ring_core::{CapacityError, HeapSlots, Ring, or_panic};

// `self` imports the module without the function of the same name.
use crate::bounded::{self, Slots};
use crate::ends::{Inner, ends};
use crate::linked::{self, Nodes};
use crate::unbounded::{self, List};

/// Makes a queue that holds exactly `capacity` items. It allocates here and never again.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
///
/// # Examples
///
/// ```
/// let (producer, mut consumer) = ringway_mpsc::bounded(1);
/// assert_eq!(producer.push('a'), Ok(()));
/// assert_eq!(producer.push('b'), Err('b'));
/// assert_eq!(consumer.pop(), Some('a'));
/// ```
#[must_use]
#[track_caller]
pub fn bounded<T>(capacity: usize) -> (bounded::Producer<T>, bounded::Consumer<T>) {
    or_panic(try_bounded(capacity))
}

/// Like [`bounded()`], but returns an error where that panics.
///
/// ```
/// let error = ringway_mpsc::try_bounded::<u8>(0).unwrap_err();
/// assert_eq!(error.to_string(), "queue capacity must be at least 1");
/// ```
pub fn try_bounded<T>(
    capacity: usize,
) -> Result<(bounded::Producer<T>, bounded::Consumer<T>), CapacityError> {
    let allocation = HeapSlots::allocate(capacity)?;
    // SAFETY: the slots are those of the allocation.
    let inner = |slots| Inner::new(Slots(unsafe { Ring::around(slots) }));
    // SAFETY: the ring keeps them.
    Ok(ends(unsafe { Shared::pair_on(allocation, inner) }))
}

/// Makes a queue that grows and shrinks a block at a time.
///
/// ```
/// let (producer, consumer) = ringway_mpsc::unbounded();
/// (0..10_000).for_each(|item| producer.push(item));
/// assert_eq!(consumer.len(), 10_000);
/// ```
#[must_use]
pub fn unbounded<T>() -> (unbounded::Producer<T>, unbounded::Consumer<T>) {
    ends(Shared::pair(|| Inner::new(List::new())))
}

/// Makes a queue that allocates a node for each item, and holds no blocks while it is empty.
///
/// ```
/// let (producer, mut consumer) = ringway_mpsc::linked();
/// producer.push("wake up");
/// assert_eq!(consumer.pop(), Some("wake up"));
/// ```
#[must_use]
pub fn linked<T>() -> (linked::Producer<T>, linked::Consumer<T>) {
    ends(Shared::pair(|| Inner::new(Nodes::new())))
}
