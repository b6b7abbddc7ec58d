//! A queue of fixed capacity, made by [`bounded`](crate::bounded()).
//!
//! It is a ring with a sequence stamp in each slot. Producers claim a slot with a compare-and-swap;
//! the consumer only loads and stores. A producer that is paused between claiming its slot and
//! writing it holds up the consumer at that slot.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use ringway_ring_core::{HeapSlots, Patience, Ring, SliceSink};

use crate::ends::{ConsumerEnd, ProducerEnd, ends};

/// An end that adds items. Clone it, or share it by reference.
///
/// ```
/// let (producer, consumer) = ringway_mpsc::bounded(8);
/// std::thread::scope(|scope| {
///     scope.spawn(|| producer.push(1).unwrap());
///     scope.spawn(|| producer.push(2).unwrap());
/// });
/// assert_eq!(consumer.len(), 2);
/// ```
pub struct Producer<T>(pub(crate) ProducerEnd<Ring<HeapSlots<T>>>);

/// The one end that removes items.
///
/// ```
/// let (producer, mut consumer) = ringway_mpsc::bounded(8);
/// assert_eq!(producer.push_slice(&[1, 2, 3]), 3);
/// assert_eq!(consumer.peek(), Some(&1));
/// let mut items = [0; 2];
/// assert_eq!(consumer.pop_slice(&mut items), 2);
/// assert_eq!(consumer.pop(), Some(3));
/// ```
pub struct Consumer<T>(pub(crate) ConsumerEnd<Ring<HeapSlots<T>>, T>);

// With one consumer a slot's stamp tells a producer all it needs, so `Try` is exact for it.
impl<T> Producer<T> {
    /// Adds an item, or hands it back if the queue was full at some instant of the call.
    /// **Lock-free.**
    #[doc(alias = "enqueue", alias = "offer")]
    #[inline]
    pub fn push(&self, value: T) -> Result<(), T> {
        self.0.push(value, Patience::Try)
    }

    /// The same as [`push`](Self::push), which on this queue **never waits**.
    #[inline]
    pub fn try_push(&self, value: T) -> Result<(), T> {
        self.0.push(value, Patience::Try)
    }

    /// Moves as many items as fit from the front of `items`, and returns how many. They are claimed
    /// with one atomic update and stay together in the queue. **Lock-free.**
    #[inline]
    pub fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.0.push_batch_if(items, Patience::Try, || true)
    }

    /// Copies in as many of `items` as fit, as one batch, and returns how many. **Lock-free.**
    #[must_use = "it may move fewer items than the slice has"]
    #[inline]
    pub fn push_slice(&self, items: &[T]) -> usize
    where
        T: Copy,
    {
        self.0.push_slice(items, Patience::Try)
    }
}

impl<T> Consumer<T> {
    /// Removes the oldest item, or returns `None` if the queue was empty at some instant of the
    /// call. It **may wait** for a producer that is in the middle of writing that item.
    #[doc(alias = "dequeue", alias = "poll")]
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.0.sole_pop(Patience::Exact) }
    }

    /// Like [`pop`](Self::pop), but returns `None` where that would wait. **Wait-free.**
    #[inline]
    pub fn try_pop(&mut self) -> Option<T> {
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.0.sole_pop(Patience::Try) }
    }

    /// Borrows the oldest item. It **may wait**, like [`pop`](Self::pop).
    #[must_use]
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        // SAFETY: popping takes `&mut self`, and the consumer is `Sync` only if `T` is.
        unsafe { self.0.sole_peek() }
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many. It **may wait** for
    /// the first, like [`pop`](Self::pop); after that, a slot still being written ends the batch.
    #[inline]
    pub fn pop_batch(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.0.sole_pop_run(items, max) }
    }

    /// Moves the oldest items to the start of `items`, and returns how many. It **may wait**, like
    /// [`pop_batch`](Self::pop_batch).
    #[must_use = "it may move fewer items than the slice has"]
    #[inline]
    pub fn pop_slice(&mut self, items: &mut [T]) -> usize
    where
        T: Copy,
    {
        let max = items.len();
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.0.sole_pop_run(&mut SliceSink(items), max) }
    }
}

ends! {
    /// The number of items: a snapshot, exact when no call is under way. **Lock-free.**
    fn len -> usize;
    /// Whether there are no items: a snapshot. **Wait-free.**
    fn is_empty -> bool;
    /// Whether there is no room: a snapshot. **Wait-free.**
    fn is_full -> bool;
    /// The number of items that fit. **Wait-free.**
    fn capacity -> usize;
}
