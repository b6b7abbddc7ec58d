//! The Michael-Scott queue: one item a node.
//!
//! ```text
//!  head                 tail
//!   v                    v
//!  [dummy]-->[ a ]-->[ b ]
//! ```
//!
//! Invariant: every node but the first holds an item. A push takes effect when it links its node. A
//! pop takes effect when it moves `head`, and only then takes the item out of the new dummy.

use std::collections::VecDeque;

use ringway_primitives::{Contention, seq};
use ringway_ring_core::Slot;

use crate::list::{List, Node, Payload, Unlinked};
use crate::reclaim::Guard;

// SAFETY: a slot never drops its item.
unsafe impl<T> Payload for Slot<(), T> {
    const EXTRA_BYTES: usize = 0;
}

pub(crate) struct Classic<T, G>(List<Slot<(), T>, G>);

impl<T, G: Guard> Classic<T, G> {
    pub(crate) fn new() -> Self {
        Self(List::new(Slot::new(())))
    }

    #[inline]
    pub(crate) fn push(&self, value: T) {
        let mut node = Node::new(Slot::new(()));
        // SAFETY: the node is not shared yet.
        unsafe { node.payload.write(value) };
        let (mut guard, mut contention) = (G::enter(), Contention::default());
        while let Err(refused) = self.0.last(&mut guard).link(node) {
            node = refused;
            contention.lost();
        }
    }

    #[inline]
    pub(crate) fn pop(&self) -> Option<T> {
        let (mut guard, mut contention) = (G::enter(), Contention::default());
        loop {
            match self.0.head(&mut guard).unlink() {
                // SAFETY: the node held an item, and only the call that made it the dummy takes it.
                Unlinked::Won(slot) => return Some(unsafe { slot.take() }),
                Unlinked::Lost => contention.lost(),
                Unlinked::Last => return None,
            }
        }
    }

    // The batches take a guard for each item: one long pin would stop every thread's reclamation.
    pub(crate) fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        let count = items.len();
        items.drain(..).for_each(|item| self.push(item));
        count
    }

    pub(crate) fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        let before = items.len();
        items.extend(std::iter::from_fn(|| self.pop()).take(max));
        items.len() - before
    }

    pub(crate) fn len(&self) -> usize {
        let guard = &mut G::enter();
        let last = self.0.last(guard).number();
        seq::lead(self.0.head(guard).number(), last)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.head(&mut G::enter()).is_last()
    }
}
