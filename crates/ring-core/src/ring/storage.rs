//! Where a ring keeps its slots: inline, or on the heap.

#[cfg(feature = "alloc")]
use ringway_primitives::memory::{Heap, RawAllocation};
use ringway_primitives::seq::AtomicSeq;
use ringway_primitives::{CachePadded, Pages, const_fn};

use super::laps::Laps;
#[cfg(feature = "alloc")]
use crate::{CapacityError, with_capacity};
use crate::{Slot, assert_capacity};

/// A slot whose state is its stamp.
pub type RingSlot<T> = Slot<AtomicSeq, T>;

/// The pages of `slots`, which are mapped by writing to stamps.
#[inline(always)]
pub(super) fn pages<T>(slots: &[RingSlot<T>]) -> Pages<'_, RingSlot<T>> {
    Pages::new(slots, |slot| &slot.state)
}

/// The slots of a [`Ring`](super::Ring).
///
/// # Safety
///
/// Both methods must answer the same every time, and agree on the capacity.
pub unsafe trait Storage {
    /// What the slots hold.
    type Item;

    /// Whether they are inside the ring.
    const IS_INLINE: bool;

    /// Every slot.
    fn slots(&self) -> &[RingSlot<Self::Item>];

    /// The arithmetic for that many slots.
    fn laps(&self) -> Laps;
}

/// `N` slots inside the ring itself.
pub struct InlineSlots<T, const N: usize>(CachePadded<[RingSlot<T>; N]>);

impl<T, const N: usize> InlineSlots<T, N> {
    pub(super) const LAPS: Laps = Laps::new(N);

    const_fn! {
        pub(super) const fn new() -> Self {
            assert_capacity::<N>();
            #[cfg(not(loom))]
            let slots = [const { Slot::new(AtomicSeq::new(Self::LAPS.origin())) }; N];
            #[cfg(loom)]
            let slots = [(); N].map(|()| Slot::new(AtomicSeq::new(Self::LAPS.origin())));
            Self(CachePadded(slots))
        }
    }
}

// SAFETY: both answers follow from `N`.
unsafe impl<T, const N: usize> Storage for InlineSlots<T, N> {
    type Item = T;

    const IS_INLINE: bool = true;

    #[inline]
    fn slots(&self) -> &[RingSlot<T>] {
        &*self.0
    }

    #[inline]
    fn laps(&self) -> Laps {
        Self::LAPS
    }
}

/// Slots in one allocation.
#[cfg(feature = "alloc")]
pub struct HeapSlots<T> {
    slots: Heap<RingSlot<T>>,
    laps: Laps,
}

#[cfg(feature = "alloc")]
impl<T> HeapSlots<T> {
    /// Allocates `capacity` free slots, behind room for a header.
    #[inline]
    pub fn allocate<H>(capacity: usize) -> Result<RawAllocation<H, RingSlot<T>>, CapacityError> {
        with_capacity(capacity, |capacity| {
            let origin = Laps::new(capacity).origin();
            // SAFETY: outside the test builds, the origin is zero.
            unsafe { Slot::allocate(capacity, || AtomicSeq::new(origin)) }
        })
    }

    #[inline]
    pub(super) fn new(slots: Heap<RingSlot<T>>) -> Self {
        pages(&slots).prefault_ends();
        Self { laps: Laps::new(slots.len()), slots }
    }
}

// SAFETY: both fields are made from one capacity and never change.
#[cfg(feature = "alloc")]
unsafe impl<T> Storage for HeapSlots<T> {
    type Item = T;

    const IS_INLINE: bool = false;

    #[inline]
    fn slots(&self) -> &[RingSlot<T>] {
        &self.slots
    }

    #[inline]
    fn laps(&self) -> Laps {
        self.laps
    }
}

#[cfg(all(test, target_pointer_width = "64", not(loom)))]
mod layout {
    use static_assertions::const_assert_eq;

    const_assert_eq!(size_of::<super::RingSlot<u64>>(), 16);
    const_assert_eq!(size_of::<super::RingSlot<()>>(), 8);
}
