//! The end that pushes.

use core::marker::PhantomData;

use crate::cursor::Writer;
use crate::end::end;
use crate::{DefaultChunk, Owned, WriteChunk};

/// The end of a queue that adds items. Every call is **wait-free**.
///
/// While items stream, a call that runs out may spin for a bounded time to let the consumer ahead.
///
/// It can move to another thread, and cannot be cloned. `S` says where the queue lives: [`Owned`] or
/// [`Borrowed`](crate::Borrowed).
///
/// ```
/// let (mut producer, _consumer) = ringway_spsc::bounded(1);
/// assert_eq!(producer.push('a'), Ok(()));
/// assert_eq!(producer.push('b'), Err('b'));
/// ```
pub struct Producer<T, S = Owned> {
    cursor: Writer<T>,
    _storage: PhantomData<S>,
}

impl<T, S> Producer<T, S> {
    /// Adds an item, or hands it back if the queue is full.
    #[doc(alias = "enqueue", alias = "offer", alias = "try_push")]
    #[inline]
    pub fn push(&mut self, value: T) -> Result<(), T> {
        self.push_if(value, || true)
    }

    /// Like `push`, but asks `approve` between finding room and taking it.
    #[inline(always)]
    pub(crate) fn push_if(&mut self, value: T, approve: impl Fn() -> bool) -> Result<(), T> {
        let Some(slot) = self.cursor.next_slot().filter(|_| approve()) else { return Err(value) };
        // SAFETY: the slot is the producer's, and so holds no item.
        unsafe { slot.write(value) };
        // SAFETY: it has just been filled.
        unsafe { self.cursor.step() };
        Ok(())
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
        let mut source = items.as_ptr();
        for part in self.cursor.run(count).into_iter().filter(|part| !part.is_empty()) {
            // SAFETY: the slots are the producer's, and the parts add up to no more than `items`.
            unsafe { part.cast::<T>().copy_from_nonoverlapping(source, part.len()) };
            source = source.wrapping_add(part.len());
        }
        // SAFETY: the slots were reserved, and have just been filled.
        unsafe { self.cursor.advance(count) };
        count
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

    /// The number of items at some instant of the call. It can only have fallen since.
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.capacity() - self.cursor.available()
    }
}

end!(Producer, Writer);
