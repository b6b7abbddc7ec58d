//! The Michael-Scott list with a [`Segment`] of slots in each node, after the FAA array queue of
//! Pedro Ramalhete and Andreia Correia.
//!
//! Invariant: producers use the last node and consumers the first; a node is followed only once it has
//! no slot left, and removed only once its slots are all passed. A producer links a new node with its
//! item already in it, so some push succeeds however many slots the consumers void. A consumer that
//! drains a large segment cuts it short, and links a small one.
//!
//! A single call first tries its common case, in a few straight lines. If that fails it starts again in
//! the general one, which also serves the batches.

mod segment;
mod slot;

use std::collections::VecDeque;

use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;

pub use self::segment::Segment;
use self::segment::{Caller, Lack, Sizes};
use self::slot::ItemSlot;
use crate::list::{Held, Link, List, Node, Payload, Side, Unlinked};
use crate::queue::Algorithm;
use crate::reclaim::{End, Guard};

impl<T> Algorithm for Segment<T> {
    type Item = T;

    const NAMES: [&str; 2] = ["SegmentQueue", "SegmentIntoIter"];

    #[inline(always)]
    fn push<G: Guard>(list: &List<Self, G>, value: T) {
        if let Err(value) = list.fast_push(value) {
            list.slow_push(value);
        }
    }

    #[inline(always)]
    fn pop<G: Guard>(list: &List<Self, G>) -> Option<T> {
        match list.fast_pop(true) {
            Ok(value) => Some(value),
            Err(Miss::WouldBlock) => None,
            Err(_) => list.slow_pop(),
        }
    }

    // The batches take a guard for each segment: one long pin would stop every thread's reclamation.
    fn push_batch<G: Guard>(list: &List<Self, G>, items: &mut VecDeque<T>) -> usize {
        let (total, mut budget) = (items.len(), Budget::FULL);
        while !items.is_empty() {
            let guard = &mut G::enter();
            let tail = list.tail(guard);
            tail.payload.push_batch(items, list.tail.caller(&tail, &mut budget));
            let mut item = items.pop_front();
            if item.is_some() && !list.push_past_the_end(&mut item, guard, &mut budget) {
                item.into_iter().for_each(|refused| items.push_front(refused));
                break;
            }
        }
        total - items.len()
    }

    fn pop_batch<G: Guard>(list: &List<Self, G>, items: &mut Vec<T>, max: usize) -> usize {
        list.pop_batch_within(items, max, Budget::FULL)
    }

    fn len<G: Guard>(list: &List<Self, G>) -> usize {
        list.count(|last| last.number().wrapping_add(last.payload.weight()), popped)
    }

    fn is_empty<G: Guard>(list: &List<Self, G>) -> bool {
        list.why_no_pop() != Miss::Busy
    }
}

/// How many slots consumers have passed, up to and including those of `first`.
fn popped<T>(first: &Node<Segment<T>>) -> Seq {
    first.number().wrapping_add(first.payload.popped() as Seq)
}

impl<T> Side<Segment<T>> {
    #[inline(always)]
    fn caller<'a>(&'a self, node: &Node<Segment<T>>, budget: &'a mut Budget) -> Caller<'a> {
        Caller { pacer: &self.pacer, base: node.number(), budget }
    }
}

impl<T, G: Guard> List<Segment<T>, G> {
    /// The common case of a push. It may fail for any reason.
    #[inline(always)]
    pub(crate) fn fast_push(&self, value: T) -> Result<(), T> {
        if let Some(mut guard) = G::try_enter() {
            if let Some(tail) = self.try_hold(End::Tail, &mut guard) {
                return tail.payload.fast_push(value);
            }
        }
        self.protect_and_push(value)
    }

    /// The same for a thread whose hazard is elsewhere, as it is when it serves several queues.
    #[cold]
    #[inline(never)]
    fn protect_and_push(&self, value: T) -> Result<(), T> {
        self.tail(&mut G::enter()).payload.fast_push(value)
    }

    #[cold]
    #[inline(never)]
    fn slow_push(&self, value: T) {
        self.push_from(&mut Some(value), Budget::FULL);
    }

    /// Moves the item in, unless the list is closed.
    #[inline]
    pub(crate) fn push_from(&self, item: &mut Option<T>, mut budget: Budget) -> bool {
        let guard = &mut G::enter();
        let tail = self.tail(guard);
        tail.payload.push(item, self.tail.caller(&tail, &mut budget))
            || self.push_past_the_end(item, guard, &mut budget)
    }

    #[cold]
    #[inline(never)]
    fn push_past_the_end(&self, item: &mut Option<T>, guard: &mut G, budget: &mut Budget) -> bool {
        loop {
            let last = self.last(guard);
            if last.payload.push(item, self.tail.caller(&last, budget)) {
                return true;
            }
            if matches!(last.next(), Link::Closed) {
                return false;
            }
            let node = Segment::with_slots(Self::len_after(&last.payload));
            node.push(item, self.tail.caller(&last, budget));
            let Err(node) = last.link(node) else { return true };
            let taken = node.claim_full(1, self.tail.caller(&last, budget), |_| ());
            // SAFETY: the slot is full, and has just been claimed.
            *item = taken.ok().map(|slots| unsafe { slots[0].take() });
        }
    }

    /// The length of the segment to follow one that has no slot left.
    fn len_after(last: &Segment<T>) -> usize {
        if last.weight() < last.len() as Seq {
            return Sizes::<T>::SMALL;
        }
        Sizes::<T>::next(last.len(), || last.len() - last.popped())
    }

    /// The common cases of a pop. `WouldBlock` means that the queue is empty. `Busy` says nothing. A caller
    /// that `trusts_empty` hears it only if no pause is due.
    #[inline(always)]
    pub(crate) fn fast_pop(&self, trusts_empty: bool) -> Result<T, Miss> {
        if let Some(mut guard) = G::try_enter() {
            if let Some(first) = self.try_hold(End::Head, &mut guard) {
                let is_due =
                    |index| self.head.pacer.is_due(first.number().wrapping_add(index as Seq));
                return first.payload.fast_pop(|index| trusts_empty && !is_due(index));
            }
        }
        self.protect_and_pop()
    }

    #[cold]
    #[inline(never)]
    fn protect_and_pop(&self) -> Result<T, Miss> {
        self.head(&mut G::enter()).ok_or(Miss::WouldBlock)?.payload.fast_pop(|_| true)
    }

    #[cold]
    #[inline(never)]
    fn slow_pop(&self) -> Option<T> {
        self.pop_within(Budget::FULL)
    }

    #[inline]
    pub(crate) fn pop_within(&self, mut budget: Budget) -> Option<T> {
        // SAFETY: the slot is full, and has just been claimed.
        self.take(1, &mut budget, &mut (), |(), _| (), |(), slots| unsafe { slots[0].take() })
    }

    pub(crate) fn pop_batch_within(
        &self,
        items: &mut Vec<T>,
        max: usize,
        mut budget: Budget,
    ) -> usize {
        let mut taken = 0;
        let append = |items: &mut Vec<T>, slots: &[ItemSlot<T>]| {
            // SAFETY: the slots are full, and have just been claimed.
            items.extend(slots.iter().map(|slot| unsafe { slot.take() }));
            slots.len()
        };
        while taken < max {
            let Some(count) = self.take(max - taken, &mut budget, items, Vec::reserve, append)
            else {
                break;
            };
            taken += count;
        }
        taken
    }

    /// Claims up to `max` full slots of the first segment that is not spent, and has `empty` move their
    /// items to `sink`. It removes the segments that are spent, and shrinks a drained queue.
    #[inline(always)]
    fn take<S, R>(
        &self,
        max: usize,
        budget: &mut Budget,
        sink: &mut S,
        reserve: impl Fn(&mut S, usize),
        empty: impl FnOnce(&mut S, &[ItemSlot<T>]) -> R,
    ) -> Option<R> {
        let guard = &mut G::enter();
        loop {
            let first = self.head(guard)?;
            let (is_large, caller) = (first.payload.is_large(), self.head.caller(&first, budget));
            let lack = match first.payload.claim_full(max, caller, |count| reserve(sink, count)) {
                Ok(slots) => {
                    let taken = empty(sink, slots);
                    if is_large && first.payload.stays_drained(self.head.caller(&first, budget)) {
                        self.shrink(guard);
                    }
                    return Some(taken);
                }
                Err(lack) => lack,
            };
            if lack == Lack::Empty || Self::remove(first) != Miss::Busy {
                if is_large {
                    self.shrink(guard);
                }
                return None;
            }
        }
    }

    /// Removes a spent segment, unless it is the last. `Busy` means that there is another to look at.
    #[cold]
    #[inline(never)]
    fn remove(first: Held<'_, Segment<T>, G>) -> Miss {
        match first.unlink() {
            Unlinked::Last { is_closed: true } => Miss::Closed,
            Unlinked::Last { is_closed: false } => Miss::WouldBlock,
            Unlinked::Won(_) | Unlinked::Lost => Miss::Busy,
        }
    }

    /// Replaces a large first segment that has no item with a small one.
    #[cold]
    #[inline(never)]
    fn shrink(&self, guard: &mut G) {
        let Some(first) = self.head(guard) else { return };
        if first.payload.is_large() && first.payload.end_if_drained() {
            if matches!(first.next(), Link::Open) {
                // A segment's predecessor may still be the tail, which must not fall two behind.
                let first = std::ptr::from_ref(&*first);
                let last = self.last(guard);
                if std::ptr::eq(&*last, first) {
                    drop(last.link(Segment::with_slots(Sizes::<T>::SMALL)));
                }
            }
            // It may be another segment by now.
            if let Some(first) = self.head(guard).filter(|it| it.payload.peek() == Err(Lack::Spent))
            {
                Self::remove(first);
            }
        }
    }

    pub(crate) fn why_no_pop(&self) -> Miss {
        let guard = &mut G::enter();
        while let Some(first) = self.head(guard) {
            match first.payload.peek() {
                Ok(()) => return Miss::Busy,
                Err(Lack::Empty) => break,
                Err(Lack::Spent) => match Self::remove(first) {
                    Miss::Busy => {}
                    why => return why,
                },
            }
        }
        Miss::WouldBlock
    }
}

#[cfg(feature = "channel")]
impl<T, G: Guard> List<Segment<T>, G> {
    /// Makes every later push fail. Lock-free.
    pub(crate) fn close(&self) {
        let guard = &mut G::enter();
        loop {
            let last = self.last(guard);
            last.payload.end();
            // A large segment could not be replaced once it is drained.
            if last.payload.is_large() && matches!(last.next(), Link::Open) {
                drop(last.link(Segment::with_slots(Sizes::<T>::FIRST)));
            } else if last.close() {
                return;
            }
        }
    }

    pub(crate) fn traffic(&self) -> Seq {
        self.head(&mut G::enter()).map_or(0, |first| popped(&first))
    }
}
