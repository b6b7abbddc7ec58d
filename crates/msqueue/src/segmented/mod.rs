//! The Michael-Scott list with a [`Segment`] of slots in each node, after the FAA array queue of
//! Pedro Ramalhete and Andreia Correia.
//!
//! Invariant: producers use the last node and consumers the first; a node is followed only once all
//! its slots are marked, and removed only once they are all passed. A new node is linked with its
//! first item already in it, so some push succeeds however many slots the consumers void.

mod segment;
mod slot;

use std::collections::VecDeque;

use ringway_primitives::seq::{self, Seq};
use ringway_primitives::{CachePadded, Pacer};

use self::segment::{Miss, Segment};
use crate::list::{List, Node, Unlinked};
use crate::reclaim::Guard;

pub(crate) struct Segmented<T, G> {
    list: List<Segment<T>, G>,
    /// The consumers', kept here so that it outlasts each segment.
    pacer: CachePadded<Pacer>,
}

impl<T, G: Guard> Segmented<T, G> {
    pub(crate) fn new() -> Self {
        Self { list: List::new(Segment::new()), pacer: CachePadded(Pacer::new(0)) }
    }

    #[inline(always)]
    pub(crate) fn push(&self, value: T) {
        let guard = &mut G::enter();
        if let Err(value) = self.list.tail(guard).payload.push(value) {
            self.push_past_the_end(value, guard);
        }
    }

    #[cold]
    fn push_past_the_end(&self, mut value: T, guard: &mut G) {
        loop {
            let last = self.list.last(guard);
            let Err(refused) = last.payload.push(value) else { return };
            let node = Node::new(Segment::new());
            assert!(node.payload.push(refused).is_ok(), "a new segment has room");
            let Err(node) = last.link(node) else { return };
            value = node.payload.pop(&self.pacer).ok().expect("an unlinked segment keeps its item");
        }
    }

    #[inline]
    pub(crate) fn pop(&self) -> Option<T> {
        self.with_first(|first| first.pop(&self.pacer))
    }

    // The batches take a guard for each segment: one long pin would stop every thread's reclamation.
    pub(crate) fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        let total = items.len();
        while !items.is_empty() {
            let guard = &mut G::enter();
            self.list.tail(guard).payload.push_batch(items);
            if let Some(value) = items.pop_front() {
                self.push_past_the_end(value, guard);
            }
        }
        total
    }

    pub(crate) fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        let mut taken = 0;
        while taken < max {
            let Some(count) =
                self.with_first(|first| first.pop_batch(items, max - taken, &self.pacer))
            else {
                break;
            };
            taken += count;
        }
        taken
    }

    pub(crate) fn len(&self) -> usize {
        let position = |node: &Node<Segment<T>>, index: usize| {
            node.number().wrapping_mul(Segment::<T>::LEN as Seq).wrapping_add(index as Seq)
        };
        let guard = &mut G::enter();
        let last = self.list.last(guard);
        let pushed = position(&last, last.payload.pushed());
        let first = self.list.head(guard);
        seq::lead(position(&first, first.payload.popped()), pushed)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.with_first(Segment::peek).is_none()
    }

    /// Runs `take` on the first segment that is not spent, and removes those that are.
    #[inline(always)]
    fn with_first<R>(&self, mut take: impl FnMut(&Segment<T>) -> Result<R, Miss>) -> Option<R> {
        let guard = &mut G::enter();
        loop {
            let first = self.list.head(guard);
            match take(&first.payload) {
                Ok(taken) => return Some(taken),
                Err(Miss::Empty) => return None,
                Err(Miss::Spent) => {}
            }
            if let Unlinked::Last = first.unlink() {
                return None;
            }
        }
    }
}
