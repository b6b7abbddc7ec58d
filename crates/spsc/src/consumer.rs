//! The end that pops.

use crate::{End, Iter, Owned, Pops, ReadChunk};

/// The end of a queue that removes items. Every call is **wait-free**.
///
/// It can move to another thread, and cannot be cloned. `S` says where the queue lives: [`Owned`] or
/// [`Borrowed`](crate::Borrowed).
///
/// ```
/// let (mut producer, mut consumer) = ringway_spsc::bounded(4);
/// producer.push('a').unwrap();
/// assert_eq!(consumer.peek(), Some(&'a'));
/// assert_eq!(consumer.pop(), Some('a'));
/// assert_eq!(consumer.pop(), None);
/// ```
pub type Consumer<T, S = Owned> = End<T, S, Pops>;

impl<T, S> Consumer<T, S> {
    /// Removes the oldest item, or returns `None` if the queue is empty.
    #[doc(alias = "dequeue", alias = "poll", alias = "try_pop")]
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.cursor.pop()
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many.
    ///
    /// It allocates only if `items` has to grow.
    ///
    /// ```
    /// let (mut producer, mut consumer) = ringway_spsc::bounded(4);
    /// assert_eq!(producer.push_slice(&[1, 2]), 2);
    /// let mut items = Vec::new();
    /// assert_eq!(consumer.pop_batch(&mut items, usize::MAX), 2);
    /// assert_eq!(items, [1, 2]);
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn pop_batch(&mut self, items: &mut alloc::vec::Vec<T>, max: usize) -> usize {
        let count = self.cursor.reserve(max).min(max);
        items.reserve(count);
        self.cursor.pop_into_spare(items, count)
    }

    /// Moves the oldest items to the start of `items`, and returns how many.
    ///
    /// ```
    /// let (mut producer, mut consumer) = ringway_spsc::bounded(4);
    /// assert_eq!(producer.push_slice(&[1, 2]), 2);
    /// let mut items = [0; 3];
    /// assert_eq!(consumer.pop_slice(&mut items), 2);
    /// assert_eq!(items, [1, 2, 0]);
    /// ```
    #[must_use = "it may move fewer items than the slice has"]
    #[inline]
    pub fn pop_slice(&mut self, items: &mut [T]) -> usize
    where
        T: Copy,
    {
        let count = self.cursor.reserve(items.len()).min(items.len());
        // SAFETY: the items were reserved, and the slice is at least that long.
        unsafe { self.cursor.move_out(items.as_mut_ptr(), count) };
        count
    }

    /// Borrows up to `max` of the oldest items in place. An empty queue gives an empty chunk.
    #[inline]
    pub fn read_chunk(&mut self, max: usize) -> ReadChunk<'_, T> {
        ReadChunk::new(&mut self.cursor, max)
    }

    /// Borrows the oldest item, or returns `None` if the queue is empty.
    #[must_use]
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        // SAFETY: the slot holds an item, and removing it takes `&mut self`.
        self.front().map(|slot| unsafe { &*slot })
    }

    /// Like [`peek`](Self::peek), for changing the item in place.
    ///
    /// ```
    /// let (mut producer, mut consumer) = ringway_spsc::bounded(4);
    /// producer.push(vec![1, 2, 3]).unwrap();
    /// assert_eq!(consumer.peek_mut().unwrap().pop(), Some(3));
    /// assert_eq!(consumer.pop(), Some(vec![1, 2]));
    /// ```
    ///
    /// What is put there has to live as long as the queue's other items:
    ///
    /// ```compile_fail,E0597
    /// let (_producer, consumer) = ringway_spsc::bounded::<&'static str>(4);
    /// let brief = String::new();
    /// let mut shortened: ringway_spsc::Consumer<&str> = consumer;
    /// *shortened.peek_mut().unwrap() = &brief;
    /// drop(shortened);
    /// ```
    #[must_use]
    #[inline]
    pub fn peek_mut(&mut self) -> Option<&mut T> {
        // SAFETY: the slot holds an item, which is the consumer's alone. The consumer is invariant in
        // `T`, so what is written there lives as long as the producer, which may drop it, expects.
        self.front().map(|slot| unsafe { &mut *slot })
    }

    /// The slot of the oldest item.
    #[inline]
    fn front(&self) -> Option<*mut T> {
        (self.cursor.known() > 0 || !self.is_empty()).then(|| self.cursor.slot())
    }

    /// Borrows the items that are in the queue now, from oldest to newest.
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        // SAFETY: the slots hold items, and removing them takes `&mut self`.
        Iter::new(self.cursor.run(self.len()).map(|part| unsafe { &*part }))
    }

    /// Drops the items that are in the queue now, and returns how many.
    ///
    /// If one of them panics, the rest are still dropped and the queue stays usable.
    pub fn clear(&mut self) -> usize {
        let chunk = self.read_chunk(usize::MAX);
        let count = chunk.len();
        chunk.commit_all();
        count
    }
}

impl<'a, T, S> IntoIterator for &'a Consumer<T, S> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}
