//! A queue with one node an item, made by [`linked`](crate::linked()).
//!
//! It is the [`intrusive`] queue with the nodes supplied. A push is one allocation and one swap.
//! [`unbounded`](mod@crate::unbounded) is several times faster; this one suits many queues that are
//! mostly empty, such as actors' mailboxes.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use ringway_ring_core::Patience;

use crate::ends::{ConsumerEnd, ProducerEnd, ends};
use crate::intrusive::{self, Link};

type List<T> = intrusive::Queue<Box<Node<T>>>;

pub(crate) struct Node<T> {
    link: Link,
    value: T,
}

crate::impl_linked!([T] Node<T>, link);

impl<T> Node<T> {
    #[inline]
    fn new(value: T) -> Box<Self> {
        Box::new(Self { link: Link::new(), value })
    }
}

/// An end that adds items. Clone it, or share it by reference.
///
/// ```
/// let (producer, consumer) = ringway_mpsc::linked();
/// let other = producer.clone();
/// std::thread::spawn(move || other.push(1)).join().unwrap();
/// assert_eq!(consumer.peek(), Some(&1));
/// ```
pub struct Producer<T>(pub(crate) ProducerEnd<List<T>>);

/// The one end that removes items.
///
/// ```
/// let (producer, mut consumer) = ringway_mpsc::linked();
/// producer.push_batch(&mut ['a', 'b'].into());
/// assert_eq!([consumer.pop(), consumer.pop(), consumer.pop()], [Some('a'), Some('b'), None]);
/// ```
pub struct Consumer<T>(pub(crate) ConsumerEnd<List<T>, T>);

impl<T> Producer<T> {
    /// Adds an item. **Wait-free**, the allocator aside.
    #[doc(alias = "enqueue", alias = "offer")]
    #[inline]
    pub fn push(&self, value: T) {
        self.0.push_all(core::iter::once(Node::new(value)));
    }

    /// Moves all of `items` in with one swap, and returns how many. They stay together in the
    /// queue. **Wait-free**, the allocator aside.
    pub fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        let count = items.len();
        self.0.push_all(items.drain(..).map(Node::new));
        count
    }
}

impl<T> Consumer<T> {
    /// Removes the oldest item, or returns `None` if the queue was empty at some instant of the
    /// call. It **may wait** for a producer that is in the middle of linking that item or the next.
    #[doc(alias = "dequeue", alias = "poll")]
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.pop_with(Patience::Exact)
    }

    /// Like [`pop`](Self::pop), but returns `None` where that would wait. **Wait-free**, the
    /// allocator aside.
    #[inline]
    pub fn try_pop(&mut self) -> Option<T> {
        self.pop_with(Patience::Try)
    }

    /// Borrows the oldest item. It **may wait** for a producer that is in the middle of linking it.
    #[must_use]
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        // SAFETY: popping takes `&mut self`, and the consumer is `Sync` only if `T` is.
        unsafe { self.0.peek() }.map(|node| &node.value)
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many. It **may wait** for
    /// the first, like [`pop`](Self::pop); after that, a missing link ends the batch.
    pub fn pop_batch(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        let before = items.len();
        let patience = |taken| if taken == 0 { Patience::Exact } else { Patience::Try };
        items.extend((0..max).map_while(|taken| self.pop_with(patience(taken))));
        items.len() - before
    }

    #[inline]
    fn pop_with(&mut self, patience: Patience) -> Option<T> {
        // SAFETY: this is the only consumer, borrowed exclusively.
        Some(unsafe { self.0.pop(patience) }?.value)
    }
}

impl<T> Extend<T> for Producer<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

ends! {
    /// Whether the queue was empty at some instant of the call. **Wait-free.**
    fn is_empty -> bool;
}
