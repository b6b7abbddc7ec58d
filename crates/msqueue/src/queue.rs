//! The public face that the four queues share.

use std::collections::VecDeque;
use std::fmt;

use ringway_primitives::{Drain, IntoIter, const_fn, drop_all, into_iter};

use crate::list::{List, Payload};
use crate::reclaim::Guard;

/// A queue made of the list, with this payload in its nodes. Users cannot name this trait.
pub trait Algorithm: Payload {
    type Item;

    /// The names of the queue and of its iterator, for `Debug`.
    const NAMES: [&str; 2];

    fn push<G: Guard>(list: &List<Self, G>, value: Self::Item);
    fn pop<G: Guard>(list: &List<Self, G>) -> Option<Self::Item>;
    fn push_batch<G: Guard>(list: &List<Self, G>, items: &mut VecDeque<Self::Item>) -> usize;
    fn pop_batch<G: Guard>(list: &List<Self, G>, items: &mut Vec<Self::Item>, max: usize) -> usize;
    fn len<G: Guard>(list: &List<Self, G>) -> usize;
    fn is_empty<G: Guard>(list: &List<Self, G>) -> bool;
}

/// An unbounded lock-free queue, whatever its nodes hold and however they are freed. Name it as a
/// [`SegmentQueue`](crate::SegmentQueue) or a [`Queue`](crate::Queue), or as their twins in the `epoch`
/// module.
pub struct ListQueue<P: Algorithm, G: Guard>(pub(crate) List<P, G>);

impl<T, P: Algorithm<Item = T>, G: Guard> ListQueue<P, G> {
    const_fn! {
        /// Makes an empty queue. It allocates nothing until the first push.
        ///
        /// ```
        /// static JOBS: ringway_msqueue::SegmentQueue<u32> = ringway_msqueue::SegmentQueue::new();
        ///
        /// JOBS.push(7);
        /// assert_eq!(JOBS.pop(), Some(7));
        /// ```
        #[must_use]
        #[inline]
        pub const fn new() -> Self {
            Self(List::new())
        }
    }

    /// Adds an item. **Lock-free**, the allocator aside.
    #[doc(alias = "enqueue", alias = "offer")]
    #[inline]
    pub fn push(&self, value: T) {
        P::push(&self.0, value);
    }

    /// Removes the oldest item, or returns `None` if the queue was empty at some instant of
    /// the call. **Lock-free**, the allocator aside.
    #[doc(alias = "dequeue", alias = "poll", alias = "try_pop")]
    #[inline]
    pub fn pop(&self) -> Option<T> {
        P::pop(&self.0)
    }

    /// Moves all of `items` in, in order, and returns how many. Other producers' items may
    /// come between them. **Lock-free**, the allocator aside.
    pub fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        P::push_batch(&self.0, items)
    }

    /// Appends the oldest items to `items` until it has taken `max` or finds the queue
    /// empty, and returns how many. **Lock-free**, the allocator aside.
    pub fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        P::pop_batch(&self.0, items, max)
    }

    /// The number of items: a snapshot, exact when no call is under way. It does not walk
    /// the list. **Lock-free.**
    #[must_use]
    pub fn len(&self) -> usize {
        P::len(&self.0)
    }

    /// Whether there are no items: a snapshot, in which a push that is under way may count as
    /// one. **Lock-free**, the allocator aside.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        P::is_empty(&self.0)
    }
}

impl<P: Algorithm, G: Guard> Default for ListQueue<P, G> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Algorithm, G: Guard> fmt::Debug for ListQueue<P, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(P::NAMES[0]).field("len", &self.len()).finish_non_exhaustive()
    }
}

impl<T, P: Algorithm<Item = T>, G: Guard> Extend<T> for ListQueue<P, G> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<T, P: Algorithm<Item = T>, G: Guard> FromIterator<T> for ListQueue<P, G> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut queue = Self::new();
        queue.extend(items);
        queue
    }
}

impl<P: Algorithm, G: Guard> IntoIterator for ListQueue<P, G> {
    type Item = P::Item;
    type IntoIter = IntoIter<Self>;

    fn into_iter(self) -> IntoIter<Self> {
        into_iter(self)
    }
}

#[doc(hidden)]
impl<P: Algorithm, G: Guard> Drain for ListQueue<P, G> {
    type Item = P::Item;

    const ITERATOR: &str = P::NAMES[1];

    fn take(&mut self) -> Option<P::Item> {
        self.pop()
    }

    fn left(&self) -> usize {
        self.len()
    }
}

impl<P: Algorithm, G: Guard> Drop for ListQueue<P, G> {
    fn drop(&mut self) {
        if std::mem::needs_drop::<P::Item>() {
            drop_all(|| self.pop());
        }
    }
}
