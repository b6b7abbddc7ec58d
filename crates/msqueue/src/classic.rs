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
use std::ptr::NonNull;

use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_ring_core::Slot;

use crate::list::{Fresh, List, Node, Payload, Unlinked};
use crate::queue::Algorithm;
use crate::reclaim::Guard;

/// Marks a queue with one item in each node.
pub struct Single<T>(Slot<(), T>);

// SAFETY: a slot never drops its item.
unsafe impl<T> Payload for Single<T> {
    const MAY_YIELD: bool = true;

    #[inline]
    fn first() -> Fresh<Self> {
        let node = Box::leak(Box::new(Node::new(Self(Slot::new(())))));
        // SAFETY: the node is a box, as `free` expects.
        unsafe { Fresh::from_raw(node.into()) }
    }

    fn weight(&self) -> Seq {
        1
    }

    fn extra_bytes(&self) -> usize {
        0
    }

    unsafe fn free(node: NonNull<Node<Self>>) {
        // SAFETY: the caller's promise.
        drop(unsafe { Box::from_raw(node.as_ptr()) });
    }
}

impl<T> Algorithm for Single<T> {
    type Item = T;

    const NAMES: [&str; 2] = ["Queue", "IntoIter"];

    #[inline]
    fn push<G: Guard>(list: &List<Self, G>, value: T) {
        push(list, value, &mut { Budget::FULL });
    }

    #[inline]
    fn pop<G: Guard>(list: &List<Self, G>) -> Option<T> {
        pop(list, &mut { Budget::FULL })
    }

    // The batches take a guard for each item: one long pin would stop every thread's reclamation.
    fn push_batch<G: Guard>(list: &List<Self, G>, items: &mut VecDeque<T>) -> usize {
        let (count, mut budget) = (items.len(), Budget::FULL);
        items.drain(..).for_each(|item| push(list, item, &mut budget));
        count
    }

    fn pop_batch<G: Guard>(list: &List<Self, G>, items: &mut Vec<T>, max: usize) -> usize {
        let (before, mut budget) = (items.len(), Budget::FULL);
        items.extend(std::iter::from_fn(|| pop(list, &mut budget)).take(max));
        items.len() - before
    }

    fn len<G: Guard>(list: &List<Self, G>) -> usize {
        list.count(|last| last.number(), |first| first.number())
    }

    fn is_empty<G: Guard>(list: &List<Self, G>) -> bool {
        list.head(&mut G::enter()).is_none_or(|first| first.is_last())
    }
}

#[inline]
fn push<T, G: Guard>(list: &List<Single<T>, G>, value: T, budget: &mut Budget) {
    let mut node = Single::first();
    // SAFETY: the node is not shared yet.
    unsafe { node.0.write(value) };
    let guard = &mut G::enter();
    while let Err(refused) = list.last(guard).link(node) {
        node = refused;
        list.tail.pacer.step_aside(budget, || list.tail(guard).number());
    }
}

#[inline]
fn pop<T, G: Guard>(list: &List<Single<T>, G>, budget: &mut Budget) -> Option<T> {
    let guard = &mut G::enter();
    loop {
        match list.head(guard)?.unlink() {
            // SAFETY: the node held an item, and only the call that made it the dummy takes it.
            Unlinked::Won(single) => return Some(unsafe { single.0.take() }),
            Unlinked::Last { .. } => return None,
            Unlinked::Lost => {}
        }
        list.head.pacer.step_aside(budget, || list.head(guard).map_or(0, |first| first.number()));
    }
}
