//! The end that pushes.

use crate::ring::copy_to_run;
use crate::{DefaultChunk, End, Owned, Pushes, WriteChunk};

/// The end of a queue that adds items. Every call is **wait-free**.
///
/// It can move to another thread, and cannot be cloned. `S` says where the queue lives: [`Owned`] or
/// [`Borrowed`](crate::Borrowed).
///
/// ```
/// let (mut producer, _consumer) = ringway_spsc::bounded(1);
/// assert_eq!(producer.push('a'), Ok(()));
/// assert_eq!(producer.push('b'), Err('b'));
/// ```
pub type Producer<T, S = Owned> = End<T, S, Pushes>;

impl<T, S> Producer<T, S> {
    /// Adds an item, or hands it back if the queue is full.
    #[doc(alias = "enqueue", alias = "offer", alias = "try_push")]
    #[inline(always)]
    pub fn push(&mut self, value: T) -> Result<(), T> {
        self.cursor.push(value)
    }

    /// Moves as many items as fit from the front of `items`, and returns how many.
    ///
    /// ```
    /// let (mut producer, _consumer) = ringway_spsc::bounded(2);
    /// let mut items = std::collections::VecDeque::from([1, 2, 3]);
    /// assert_eq!(producer.push_batch(&mut items), 2);
    /// assert_eq!(items, [3]);
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn push_batch(&mut self, items: &mut alloc::collections::VecDeque<T>) -> usize {
        let chunk = self.write_chunk(items.len());
        let count = chunk.len();
        chunk.fill(items.drain(..count))
    }

    /// Copies in as many of `items` as fit, and returns how many.
    ///
    /// ```
    /// let (mut producer, _consumer) = ringway_spsc::bounded(2);
    /// assert_eq!(producer.push_slice(&[1, 2, 3]), 2);
    /// ```
    #[must_use = "it may move fewer items than the slice has"]
    #[inline]
    pub fn push_slice(&mut self, items: &[T]) -> usize
    where
        T: Copy,
    {
        let count = self.cursor.reserve(items.len()).min(items.len());
        // SAFETY: the slots are the producer's, and there are no more of them than `items`.
        unsafe { copy_to_run(items.as_ptr(), self.cursor.run(count)) };
        // SAFETY: the slots were reserved, and have just been filled.
        unsafe { self.cursor.advance(count) };
        count
    }

    /// Moves all of `items` in and returns `true`, or moves none if they do not all fit.
    ///
    /// ```
    /// let (mut producer, _consumer) = ringway_spsc::bounded(3);
    /// assert!(producer.push_batch_all(&mut [1, 2].into()));
    /// assert!(!producer.push_batch_all(&mut [3, 4].into()));
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use = "it may move nothing"]
    #[inline]
    pub fn push_batch_all(&mut self, items: &mut alloc::collections::VecDeque<T>) -> bool {
        let count = items.len();
        self.cursor.reserve(count) >= count && self.push_batch(items) == count
    }

    /// Copies all of `items` in and returns `true`, or copies none if they do not all fit.
    ///
    /// ```
    /// let (mut producer, _consumer) = ringway_spsc::bounded(3);
    /// assert!(producer.push_slice_all(&[1, 2]));
    /// assert!(!producer.push_slice_all(&[3, 4]));
    /// ```
    #[must_use = "it may copy nothing"]
    #[inline]
    pub fn push_slice_all(&mut self, items: &[T]) -> bool
    where
        T: Copy,
    {
        self.cursor.reserve(items.len()) >= items.len() && self.push_slice(items) == items.len()
    }

    /// Borrows up to `max` free slots, to be written in place. A full queue gives an empty chunk.
    #[inline]
    pub fn write_chunk(&mut self, max: usize) -> WriteChunk<'_, T> {
        WriteChunk::new(&mut self.cursor, max)
    }

    /// Like [`write_chunk`](Self::write_chunk), but first fills the slots with `T::default()`, so
    /// that safe code can use them as slices.
    #[inline]
    pub fn write_chunk_default(&mut self, max: usize) -> DefaultChunk<'_, T>
    where
        T: Default,
    {
        DefaultChunk::new(&mut self.cursor, max)
    }
}
