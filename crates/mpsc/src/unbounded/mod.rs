//! A queue that grows a block at a time, made by [`unbounded`](crate::unbounded()).
//!
//! Producers claim slots with a fetch-add, and never retry. A block is 16 KiB, or two items if that
//! is more. The consumer keeps one drained block for reuse and frees the others, so a burst is
//! given back. A producer that is paused between claiming its slot and writing it holds up the
//! consumer there.

mod block;
mod list;
mod pop;
mod push;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use ringway_ring_core::Patience;

pub(crate) use self::list::List;
use crate::ends::{ConsumerEnd, ProducerEnd, ends};

/// An end that adds items. Clone it, or share it by reference.
///
/// ```
/// let (producer, consumer) = ringway_mpsc::unbounded();
/// let other = producer.clone();
/// std::thread::spawn(move || other.push(1)).join().unwrap();
/// producer.push_batch(&mut [2, 3].into());
/// assert_eq!(consumer.len(), 3);
/// ```
pub struct Producer<T>(pub(crate) ProducerEnd<List<T>>);

/// The one end that removes items.
///
/// ```
/// let (producer, mut consumer) = ringway_mpsc::unbounded();
/// (1..=3).for_each(|item| producer.push(item));
/// assert_eq!(consumer.pop(), Some(1));
/// let mut rest = Vec::new();
/// consumer.pop_batch(&mut rest, usize::MAX);
/// assert_eq!(rest, [2, 3]);
/// ```
pub struct Consumer<T>(pub(crate) ConsumerEnd<List<T>, T>);

impl<T> Producer<T> {
    /// Adds an item. **Wait-free**, the allocator aside.
    #[doc(alias = "enqueue", alias = "offer")]
    #[inline]
    pub fn push(&self, value: T) {
        self.0.push(value);
    }

    /// Moves all of `items` in, and returns how many. They are claimed a block's worth at a time,
    /// so other producers' items may come between. **Wait-free**, the allocator aside.
    #[inline]
    pub fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.0.push_batch(items)
    }
}

impl<T> Consumer<T> {
    /// Removes the oldest item, or returns `None` if the queue was empty at some instant of the
    /// call. It **may wait** for a producer that is in the middle of writing that item.
    #[doc(alias = "dequeue", alias = "poll")]
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.0.pop(Patience::Exact) }
    }

    /// Like [`pop`](Self::pop), but returns `None` where that would wait. **Wait-free**, the
    /// allocator aside.
    #[inline]
    pub fn try_pop(&mut self) -> Option<T> {
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.0.pop(Patience::Try) }
    }

    /// Borrows the oldest item. It **may wait**, like [`pop`](Self::pop).
    #[must_use]
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        // SAFETY: popping takes `&mut self`, and the consumer is `Sync` only if `T` is.
        unsafe { self.0.peek() }
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many. It **may wait** for
    /// the first, like [`pop`](Self::pop); after that, a slot still being written ends the batch.
    #[inline]
    pub fn pop_batch(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.0.pop_batch(items, max) }
    }
}

impl<T> Extend<T> for Producer<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

ends! {
    /// The number of items: a snapshot, exact when no call is under way. **Wait-free.**
    fn len -> usize;
    /// Whether there are no items: a snapshot. **Wait-free.**
    fn is_empty -> bool;
}
