//! An array of slots that is filled once and emptied once.
//!
//! ```text
//!           popped                    pushed
//!             v                         v
//!  [ . ][void][full][late][full][empty][empty]
//!                     ^------------^ claimed, not yet written
//! ```
//!
//! A producer claims a slot with one compare-and-swap, or a fetch-add if that loses. It marks any earlier
//! slot that is still empty as late, and fills its own. A consumer gives a late slot's producer a moment,
//! then voids the slot and moves on, and that producer tries again elsewhere. Marking the first empty slot
//! as the end cuts the segment short.
//!
//! Invariant: no slot before a marked one is empty, and none after the end is marked. So a consumer
//! that finds an empty slot knows that the queue is empty, without reading the producers' counter.

use std::collections::VecDeque;
use std::ptr::NonNull;

use ringway_primitives::memory::{Heap, destroy};
use ringway_primitives::pause::{Budget, Pacer};
use ringway_primitives::seq::{AtomicSeq, Seq};
use ringway_primitives::sync::AtomicUsize;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, SeqCst};
use ringway_primitives::{CachePadded, Miss};
use ringway_ring_core::{Growth, Slot};

use super::slot::{ItemSlot, State, fill, mark_end, mark_late, void_if_late};
use crate::list::{Fresh, Node, Payload};

pub(super) type Sizes<T> = Growth<ItemSlot<T>>;

/// Marks a queue with an array of items in each node.
#[repr(C)]
pub struct Segment<T> {
    slots: Heap<ItemSlot<T>>,
    /// How many slots producers have claimed. It runs past the end by one claim a thread at most.
    pushed: CachePadded<AtomicSeq>,
    popped: CachePadded<AtomicUsize>,
}

// SAFETY: slots never drop their items.
unsafe impl<T> Payload for Segment<T> {
    const MAY_YIELD: bool = false;

    fn first() -> Fresh<Self> {
        Self::with_slots(Sizes::<T>::FIRST)
    }

    /// How many slots are used.
    fn weight(&self) -> Seq {
        let claimed = &self.slots[..self.pushed.load(Relaxed).min(self.len() as Seq) as usize];
        claimed.iter().rposition(|slot| State::of(slot).is_used()).map_or(0, |last| last as Seq + 1)
    }

    fn extra_bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }

    unsafe fn free(node: NonNull<Node<Self>>) {
        // SAFETY: the caller's promise, and `with_slots` built the node on an allocation.
        unsafe { destroy(node) };
    }
}

/// Why a consumer got nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lack {
    /// Every item pushed so far is taken, and there are slots left for more.
    Empty,
    /// Every slot is used up, or cut off.
    Spent,
}

/// What a call knows of its side of the queue.
pub(super) struct Caller<'a> {
    pub(super) pacer: &'a Pacer,
    /// The position in the whole queue of the segment's first slot.
    pub(super) base: Seq,
    pub(super) budget: &'a mut Budget,
}

impl Caller<'_> {
    /// Lets the winner of a race make a run of calls. `index` reads how far it has come.
    fn step_aside(&mut self, index: impl Fn() -> Seq) {
        self.pacer.step_aside(self.budget, || self.base.wrapping_add(index()));
    }

    /// Lets the producers get ahead of the empty slot at `index`, if that has been paying. Returns whether
    /// one then `has_come`.
    #[inline(never)]
    fn pace(&mut self, index: usize, has_come: &dyn Fn() -> bool) -> bool {
        let position = self.base.wrapping_add(index as Seq);
        self.pacer.is_due(position) && self.pacer.pace(position, usize::MAX, self.budget, has_come)
    }
}

impl<T> Segment<T> {
    #[inline(never)]
    pub(super) fn with_slots(len: usize) -> Fresh<Self> {
        // SAFETY: an empty state is zero.
        let allocation =
            unsafe { Slot::allocate(len, State::new_empty) }.unwrap_or_else(|error| error.raise());
        let node = |slots| {
            let (pushed, popped) =
                (CachePadded(AtomicSeq::new(0)), CachePadded(AtomicUsize::new(0)));
            Node::new(Self { slots, pushed, popped })
        };
        // SAFETY: the node keeps its slots.
        let node = unsafe { allocation.build(node) };
        // SAFETY: it is built as `free` expects.
        unsafe { Fresh::from_raw(node) }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    /// Whether it is more than a drained queue may keep.
    #[inline(always)]
    pub(super) fn is_large(&self) -> bool {
        self.len() > Sizes::<T>::SMALL
    }

    /// The common case of a push: there is a slot left, no producer is late, and no rival is first.
    #[inline(always)]
    pub(super) fn fast_push(&self, value: T) -> Result<(), T> {
        let (ticket, slots) = (self.pushed.load(Relaxed), &*self.slots);
        if ticket >= slots.len() as Seq {
            return Err(value);
        }
        let index = ticket as usize;
        if index > 0 && !State::of(&slots[index - 1]).is_used() {
            return Err(value);
        }
        // Relaxed: a ticket only keeps other producers off the slot.
        if self.pushed.compare_exchange(ticket, ticket + 1, Relaxed, Relaxed).is_err() {
            return Err(value);
        }
        // SAFETY: the slot has just been claimed.
        unsafe { fill(&slots[index], value) }
    }

    /// Moves the item in, unless the slots have run out.
    pub(super) fn push(&self, item: &mut Option<T>, mut caller: Caller<'_>) -> bool {
        while let Some(value) = item.take() {
            let [slot, ..] = self.claim(1, &mut caller) else {
                *item = Some(value);
                return false;
            };
            // SAFETY: the slot has just been claimed.
            *item = unsafe { fill(slot, value) }.err();
            if item.is_some() && State::of(slot).is_end() {
                return false;
            }
        }
        true
    }

    /// Moves items from the front of `items` into one claim's worth of slots, if any are left.
    #[inline]
    pub(super) fn push_batch(&self, items: &mut VecDeque<T>, mut caller: Caller<'_>) {
        let count = items.len().min(self.len());
        for slot in self.claim(count, &mut caller).iter().take(count) {
            let Some(value) = items.pop_front() else { return };
            // SAFETY: the slot has just been claimed.
            if let Err(refused) = unsafe { fill(slot, value) } {
                items.push_front(refused);
                if State::of(slot).is_end() {
                    return;
                }
            }
        }
    }

    /// Claims `count` slots, or as many as are left. Returns the slots from the first of them on.
    #[inline(always)]
    fn claim(&self, count: usize, caller: &mut Caller<'_>) -> &[ItemSlot<T>] {
        let (mut first, len) = (self.pushed.load(Relaxed), self.len() as Seq);
        // Threads that only fetch-add pass the line back and forth for every item, and none can tell. So
        // an exchange comes first, and its loser steps aside. Relaxed, both: as in `fast_push`.
        if first < len
            && self.pushed.compare_exchange(first, first + count as Seq, Relaxed, Relaxed).is_err()
        {
            caller.step_aside(|| self.pushed.load(Relaxed));
            first = self.pushed.fetch_add(count as Seq, Relaxed);
        }
        let (earlier, rest) = self.slots.split_at(first.min(len) as usize);
        let may_go_on = earlier.last().is_none_or(|slot| State::of(slot).is_used());
        if may_go_on || mark_late(earlier) { rest } else { &[] }
    }

    /// The common cases of a pop, in which the segment stays. `WouldBlock` means that the queue is empty,
    /// and that the miss at that index `is_final`.
    #[inline(always)]
    pub(super) fn fast_pop(&self, is_final: impl FnOnce(usize) -> bool) -> Result<T, Miss> {
        let index = self.popped();
        let Some(slot) = self.slots.get(index) else { return Err(Miss::Busy) };
        let state = State::of(slot);
        if !state.is_full() {
            return Err(if state.is_empty() && !self.is_large() && is_final(index) {
                Miss::WouldBlock
            } else {
                Miss::Busy
            });
        }
        if self.is_large() && self.is_drained_at(index + 1) || !self.pass(index, 1) {
            return Err(Miss::Busy);
        }
        // SAFETY: the slot is full, and has just been claimed.
        Ok(unsafe { slot.take() })
    }

    /// Claims between one and `max` full slots. `prepare` is told the count before each attempt.
    #[inline]
    pub(super) fn claim_full(
        &self,
        max: usize,
        mut caller: Caller<'_>,
        mut prepare: impl FnMut(usize),
    ) -> Result<&[ItemSlot<T>], Lack> {
        loop {
            let first = self.popped();
            let [slot, rest @ ..] = &self.slots[first..] else { return Err(Lack::Spent) };
            let state = State::of(slot);
            if state.is_full() {
                let more = rest.iter().take(max - 1);
                let count = 1 + more.take_while(|slot| State::of(slot).is_full()).count();
                prepare(count);
                if self.pass(first, count) {
                    return Ok(&self.slots[first..first + count]);
                }
                caller.step_aside(|| self.popped.load(Relaxed) as Seq);
            } else if state.is_end() {
                return Err(Lack::Spent);
            } else if state.is_empty() {
                if !caller.pace(first, &|| !State::of(slot).is_empty()) {
                    return Err(Lack::Empty);
                }
            } else if void_if_late(slot, caller.budget) {
                self.pass(first, 1);
            }
        }
    }

    /// Whether no producer has reached the slot at `index`, or there is none.
    #[inline(always)]
    pub(super) fn is_drained_at(&self, index: usize) -> bool {
        self.slots.get(index).is_none_or(|slot| State::of(slot).is_empty())
    }

    /// The same for the oldest slot, after pacing: a stream would otherwise lose its segment at each catch-up.
    pub(super) fn stays_drained(&self, mut caller: Caller<'_>) -> bool {
        let index = self.popped();
        self.slots.get(index).is_none_or(|slot| {
            let has_come = || !State::of(slot).is_empty();
            !has_come() && !caller.pace(index, &has_come)
        })
    }

    /// How many slots consumers have passed.
    #[inline(always)]
    pub(super) fn popped(&self) -> usize {
        // Acquire: pairs with `pass`, so that slots are read no older than its thread saw them.
        self.popped.load(Acquire)
    }

    /// Whether there is a slot for a consumer to take or to void.
    pub(super) fn peek(&self) -> Result<(), Lack> {
        match State::of(self.slots.get(self.popped()).ok_or(Lack::Spent)?) {
            state if state.is_used() => Ok(()),
            state => Err(if state.is_end() { Lack::Spent } else { Lack::Empty }),
        }
    }

    /// Cuts the segment short if it has no item, and returns whether it is spent.
    pub(super) fn end_if_drained(&self) -> bool {
        self.slots.get(self.popped()).is_none_or(mark_end)
    }

    /// Cuts the segment short after the slots that are used.
    #[cfg(feature = "channel")]
    pub(super) fn end(&self) {
        let rest = self.slots[self.popped()..].iter();
        rest.skip_while(|slot| State::of(slot).is_used()).any(mark_end);
    }

    /// Moves the consumers on from `first`, unless another has.
    #[inline(always)]
    fn pass(&self, first: usize, count: usize) -> bool {
        // SeqCst: pairs with the other passes, which puts all pops in one order with the pushes.
        self.popped.compare_exchange(first, first + count, SeqCst, Relaxed).is_ok()
    }
}
