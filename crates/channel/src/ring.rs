//! The sequence ring as a channel's queue. Closing shuts its tail.

use std::collections::VecDeque;
use std::marker::PhantomData;

use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_ring_core::{HeapSlots, Ring, or_panic};

use crate::{Channel, Count, Ends, Evicts, Flavor, Many, channel_on};

/// The ring, with [`One`](crate::One) receiver or [`Many`].
pub struct Bounded<T, N>(Ring<HeapSlots<T>>, PhantomData<N>);

impl<T, N: Count> Bounded<T, N> {
    /// Makes a channel of `capacity` slots, in one allocation, on what `wrap` makes of the ring.
    ///
    /// # Safety
    ///
    /// The ring must go into the flavour, and never leave it.
    #[track_caller]
    #[inline]
    pub unsafe fn channel_in<C: Channel>(capacity: usize, wrap: fn(Self) -> C::Flavor) -> Ends<C> {
        let allocation = or_panic(HeapSlots::allocate(capacity));
        // SAFETY: the slots are those of the allocation.
        let flavor = |slots| wrap(Self(unsafe { Ring::around(slots) }, PhantomData));
        // SAFETY: the ring keeps them, and the flavour the ring.
        unsafe { channel_on(allocation, flavor) }
    }

    /// Makes a channel of `capacity` slots, in one allocation.
    #[track_caller]
    #[inline]
    pub fn channel(capacity: usize) -> Ends<Self> {
        // SAFETY: the ring is the flavour.
        unsafe { Self::channel_in(capacity, |ring| ring) }
    }
}

impl<T> Bounded<T, Many> {
    /// The ring itself.
    pub fn ring(&self) -> &Ring<HeapSlots<T>> {
        &self.0
    }
}

impl<T> Evicts for Bounded<T, Many> {
    fn force_push(&self, value: T) -> Result<Option<T>, T> {
        self.0.force_push_unless_shut(value)
    }
}

// SAFETY: the ring is `Send` and `Sync` if its items are `Send`. Only a sole receiver makes its `sole_`
// calls.
unsafe impl<T, N: Count> Flavor for Bounded<T, N> {
    type Item = T;
    type Senders = Many;
    type Receivers = N;

    const POP_IS_SEQ_CST: bool = N::IS_MANY;

    #[inline(always)]
    unsafe fn fast_push(&self, value: T) -> Result<(), T> {
        self.0.fast_push(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn fast_pop(&self) -> Option<T> {
        // SAFETY: the caller is the only receiver, unless there are many.
        if N::IS_MANY { self.0.fast_pop() } else { unsafe { self.0.sole_fast_pop() } }
    }

    #[inline(always)]
    unsafe fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        self.0.try_push_from(item, budget)
    }

    unsafe fn try_push_batch(&self, items: &mut VecDeque<T>, budget: Budget) -> usize {
        self.0.try_push_run(items, budget)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        // SAFETY: the caller is the only receiver, unless there are many.
        if N::IS_MANY { self.0.try_pop(budget) } else { unsafe { self.0.sole_try_pop(budget) } }
    }

    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
        if N::IS_MANY {
            return self.0.try_pop_run(items, max, budget);
        }
        // SAFETY: the caller is the only receiver.
        unsafe { self.0.sole_try_pop_run(items, max, budget) }
    }

    #[inline]
    fn why_no_push(&self) -> Miss {
        self.0.why_no_push()
    }

    #[inline]
    fn why_no_pop(&self) -> Miss {
        self.0.why_no_pop()
    }

    fn close(&self) {
        self.0.shut();
    }

    fn is_closed(&self) -> bool {
        self.0.is_shut()
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn capacity(&self) -> Option<usize> {
        Some(self.0.capacity())
    }

    fn traffic(&self) -> Seq {
        self.0.traffic()
    }
}
