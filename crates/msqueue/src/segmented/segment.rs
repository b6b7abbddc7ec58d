//! An array of slots that is filled once and emptied once.
//!
//! ```text
//!           popped              pushed
//!             v                   v
//!  [ . ][void][full][empty][full][empty]
//!                      ^ claimed, not yet written
//! ```
//!
//! A producer claims a slot with a fetch-add, writes it, and turns it from `EMPTY` to `FULL`. A
//! consumer that finds a claimed slot still empty gives the producer a moment, then turns it to
//! `VOID` and moves on, and the producer tries again elsewhere. Invariant: a slot changes state once,
//! and `popped` passes only slots that have.

use std::collections::VecDeque;

use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};
use ringway_primitives::sync::{AtomicU8, AtomicUsize, pause};
use ringway_primitives::{CachePadded, Contention, Pacer};
use ringway_ring_core::{Heap, Slot, slots_per_block};

use crate::list::Payload;

const EMPTY: u8 = 0;
const FULL: u8 = 1;
const VOID: u8 = 2;

/// How many spins a consumer gives a producer to finish: a few trips between cores.
const GRACE: u32 = 32;

pub(super) struct Segment<T> {
    /// How many slots producers have claimed. It runs past the end by one claim a thread at most.
    pushed: CachePadded<AtomicUsize>,
    popped: CachePadded<Popped>,
    slots: Heap<Slot<AtomicU8, T>>,
}

struct Popped {
    count: AtomicUsize,
    pacer: Pacer,
}

// SAFETY: slots never drop their items.
unsafe impl<T> Payload for Segment<T> {
    const EXTRA_BYTES: usize = Self::LEN * size_of::<Slot<AtomicU8, T>>();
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
            pushed: CachePadded(AtomicUsize::new(0)),
            popped: CachePadded(Popped { count: AtomicUsize::new(0), pacer: Pacer::new(0) }),
            slots: Slot::block(|| AtomicU8::new(EMPTY)),
        }
    }

    /// Adds an item, or hands it back if the slots have run out.
    #[inline(always)]
    pub(super) fn push(&self, mut value: T) -> Result<(), T> {
        while let Some(slot) = self.slots.get(self.claim(1)) {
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
        for slot in self.slots.iter().skip(self.claim(count)).take(count) {
            // SAFETY: the slot has just been claimed.
            if let Some(Err(refused)) = items.pop_front().map(|value| unsafe { fill(slot, value) })
            {
                items.push_front(refused);
            }
        }
    }

    #[inline(always)]
    pub(super) fn pop(&self) -> Result<T, Miss> {
        // SAFETY: the slot is full, and has just been claimed.
        self.claim_full(1, |_| ()).map(|slots| unsafe { slots[0].take() })
    }

    /// Appends between one and `max` items, and returns how many.
    #[inline]
    pub(super) fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> Result<usize, Miss> {
        let slots = self.claim_full(max, |count| items.reserve(count))?;
        // SAFETY: the slots are full, and have just been claimed.
        items.extend(slots.iter().map(|slot| unsafe { slot.take() }));
        Ok(slots.len())
    }

    /// How many slots producers have claimed.
    #[inline]
    pub(super) fn pushed(&self) -> usize {
        // SeqCst: pairs with `claim`, which puts the answer in one order with all pushes.
        self.pushed.load(SeqCst).min(Self::LEN)
    }

    /// How many slots consumers have passed.
    #[inline]
    pub(super) fn popped(&self) -> usize {
        self.popped.count.load(Relaxed)
    }

    #[inline(always)]
    fn claim(&self, count: usize) -> usize {
        // SeqCst: pairs with `pushed`, and with a channel's check for sleepers after it.
        self.pushed.fetch_add(count, SeqCst)
    }

    /// Claims between one and `max` full slots. `prepare` is told the count before each attempt.
    #[inline(always)]
    fn claim_full(
        &self,
        max: usize,
        mut prepare: impl FnMut(usize),
    ) -> Result<&[Slot<AtomicU8, T>], Miss> {
        let mut contention = Contention::new();
        loop {
            let first = self.popped();
            let rest = &self.slots[first..];
            // Acquire: pairs with the exchange in `fill`.
            let count = rest.iter().take(max).take_while(|s| s.state.load(Acquire) == FULL).count();
            if count == 0 {
                self.resolve(first)?;
                continue;
            }
            prepare(count);
            if self.pass(first, count) {
                return Ok(&rest[..count]);
            }
            contention.lost();
        }
    }

    /// Deals with an oldest slot that was not full. `Ok` means that another look is worthwhile.
    #[cold]
    fn resolve(&self, index: usize) -> Result<(), Miss> {
        let state = &self.slots.get(index).ok_or(Miss::Spent)?.state;
        if self.popped.pacer.missed(index as Seq, Self::LEN) {
            return Ok(());
        }
        if self.pushed() <= index {
            return Err(Miss::Empty);
        }
        if !cfg!(loom) {
            (0..GRACE).take_while(|_| state.load(Relaxed) == EMPTY).for_each(|_| pause(1));
        }
        // Relaxed: a void slot passes nothing on, and a full one is acquired by the next look.
        if state.compare_exchange(EMPTY, VOID, Relaxed, Relaxed) != Err(FULL) {
            self.pass(index, 1);
        }
        Ok(())
    }

    /// Moves the consumers on from `first`, unless another has.
    #[inline(always)]
    fn pass(&self, first: usize, count: usize) -> bool {
        // SeqCst: pairs with the other passes, which puts all pops in one order with the pushes.
        self.popped.count.compare_exchange(first, first + count, SeqCst, Relaxed).is_ok()
    }
}

/// Writes an item and shows it to the consumers, or hands it back if they have voided the slot.
///
/// # Safety
///
/// The caller must have claimed the slot, and not filled it before.
#[inline(always)]
unsafe fn fill<T>(slot: &Slot<AtomicU8, T>, value: T) -> Result<(), T> {
    // SAFETY: consumers touch the value only once the slot is full.
    unsafe { slot.write(value) };
    // Release: pairs with the load in `claim_full`.
    match slot.state.compare_exchange(EMPTY, FULL, Release, Relaxed) {
        Ok(_) => Ok(()),
        // SAFETY: the slot will never be full, so the value is still ours.
        Err(_) => Err(unsafe { slot.take() }),
    }
}
