//! An array of slots that is filled once and emptied once.
//!
//! ```text
//!           popped                    pushed
//!             v                         v
//!  [ . ][void][full][late][full][empty][empty]
//!                     ^------------^ claimed, not yet written
//! ```
//!
//! A producer claims a slot with a fetch-add, marks any earlier slot that is still empty as late, and
//! fills its own. A consumer gives a late slot's producer a moment, then voids the slot and moves on,
//! and that producer tries again elsewhere.
//!
//! Invariant: no slot before a marked one is empty. So a consumer that finds an empty slot knows that
//! the queue is empty, without reading the producers' counter.

use std::collections::VecDeque;

use ringway_primitives::seq::{AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicU8, AtomicUsize};
use ringway_primitives::{
    CachePadded, Contention, Pacer, prefetch_write, slots_ahead, take_a_number,
};
use ringway_ring_core::{Heap, slots_per_block};

use super::slot::{ItemSlot, empty_slots, fill, is_full, is_marked, mark_late, void_if_late};
use crate::list::Payload;

pub(super) struct Segment<T> {
    /// How many slots producers have claimed. It runs past the end by one claim a thread at most.
    pushed: CachePadded<AtomicSeq>,
    popped: CachePadded<AtomicUsize>,
    slots: Heap<ItemSlot<T>>,
}

// SAFETY: slots never drop their items.
unsafe impl<T> Payload for Segment<T> {
    const EXTRA_BYTES: usize = Self::LEN * size_of::<ItemSlot<T>>();
}

/// Why a consumer got nothing.
pub(super) enum Miss {
    /// Every item pushed so far is taken, and there are slots left for more.
    Empty,
    /// Every slot is used up.
    Spent,
}

impl<T> Segment<T> {
    pub(super) const LEN: usize = slots_per_block::<AtomicU8, T>();

    pub(super) fn new() -> Self {
        Self {
            pushed: CachePadded(AtomicSeq::new(0)),
            popped: CachePadded(AtomicUsize::new(0)),
            slots: empty_slots(),
        }
    }

    /// Adds an item, or hands it back if the slots have run out.
    #[inline(always)]
    pub(super) fn push(&self, mut value: T) -> Result<(), T> {
        while let [slot, rest @ ..] = self.claim(1) {
            if let Some(ahead) = rest.get(slots_ahead::<ItemSlot<T>>()) {
                prefetch_write(ahead, 1);
            }
            // SAFETY: the slot has just been claimed.
            match unsafe { fill(slot, value) } {
                Ok(()) => return Ok(()),
                Err(refused) => value = refused,
            }
        }
        Err(value)
    }

    /// Moves items from the front of `items` into one claim's worth of slots, if any are left.
    #[inline]
    pub(super) fn push_batch(&self, items: &mut VecDeque<T>) {
        let count = items.len().min(Self::LEN);
        for slot in self.claim(count).iter().take(count) {
            // SAFETY: the slot has just been claimed.
            if let Some(Err(refused)) = items.pop_front().map(|value| unsafe { fill(slot, value) })
            {
                items.push_front(refused);
            }
        }
    }

    #[inline(always)]
    pub(super) fn pop(&self, pacer: &Pacer) -> Result<T, Miss> {
        // SAFETY: the slot is full, and has just been claimed.
        self.claim_full(1, pacer, |_| ()).map(|slots| unsafe { slots[0].take() })
    }

    /// Appends between one and `max` items, and returns how many.
    #[inline]
    pub(super) fn pop_batch(
        &self,
        items: &mut Vec<T>,
        max: usize,
        pacer: &Pacer,
    ) -> Result<usize, Miss> {
        let slots = self.claim_full(max, pacer, |count| items.reserve(count))?;
        // SAFETY: the slots are full, and have just been claimed.
        items.extend(slots.iter().map(|slot| unsafe { slot.take() }));
        Ok(slots.len())
    }

    /// How many slots producers have claimed.
    #[inline]
    pub(super) fn pushed(&self) -> usize {
        self.pushed.load(Relaxed).min(Self::LEN as Seq) as usize
    }

    /// How many slots consumers have passed.
    #[inline]
    pub(super) fn popped(&self) -> usize {
        // Acquire: pairs with `pass`, so that slots are read no older than its thread saw them.
        self.popped.load(Acquire)
    }

    /// Whether there is a slot for a consumer to take or to void.
    pub(super) fn peek(&self) -> Result<(), Miss> {
        let slot = self.slots.get(self.popped()).ok_or(Miss::Spent)?;
        if is_marked(slot) { Ok(()) } else { Err(Miss::Empty) }
    }

    /// Claims `count` slots, or as many as are left. Returns the slots from the first of them on.
    #[inline(always)]
    fn claim(&self, count: usize) -> &[ItemSlot<T>] {
        let first = take_a_number(&self.pushed, count).min(Self::LEN as Seq);
        let (earlier, rest) = self.slots.split_at(first as usize);
        if earlier.last().is_some_and(|slot| !is_marked(slot)) {
            mark_late(earlier);
        }
        rest
    }

    /// Claims between one and `max` full slots. `prepare` is told the count before each attempt.
    #[inline(always)]
    fn claim_full(
        &self,
        max: usize,
        pacer: &Pacer,
        mut prepare: impl FnMut(usize),
    ) -> Result<&[ItemSlot<T>], Miss> {
        let mut contention = Contention::default();
        loop {
            let first = self.popped();
            let rest = &self.slots[first..];
            let count = rest.iter().take(max).take_while(|slot| is_full(slot)).count();
            if count == 0 {
                self.resolve(first, pacer)?;
                continue;
            }
            prepare(count);
            if self.pass(first, count) {
                // No prefetch: consumers outrun producers here, and would take the lines they need.
                return Ok(&rest[..count]);
            }
            contention.lost();
        }
    }

    /// Deals with an oldest slot that was not full. `Ok` means that another look is worthwhile.
    #[cold]
    fn resolve(&self, index: usize, pacer: &Pacer) -> Result<(), Miss> {
        let slot = self.slots.get(index).ok_or(Miss::Spent)?;
        if !pacer.missed(index as Seq, usize::MAX, || is_marked(slot)) && !is_marked(slot) {
            return Err(Miss::Empty);
        }
        if void_if_late(slot) {
            self.pass(index, 1);
        }
        Ok(())
    }

    /// Moves the consumers on from `first`, unless another has.
    #[inline(always)]
    fn pass(&self, first: usize, count: usize) -> bool {
        // SeqCst: pairs with the other passes, which puts all pops in one order with the pushes.
        self.popped.compare_exchange(first, first + count, SeqCst, Relaxed).is_ok()
    }
}
