//! The end that pops.

use core::marker::PhantomData;

use crate::cursor::Reader;
use crate::end::end;
use crate::{Iter, Owned, ReadChunk};

/// The end of a queue that removes items. Every call is **wait-free**.
///
/// While items stream, a call that runs out may spin for a bounded time to let the producer ahead.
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
pub struct Consumer<T, S = Owned> {
    cursor: Reader<T>,
    _storage: PhantomData<S>,
}

impl<T, S> Consumer<T, S> {
    /// Removes the oldest item, or returns `None` if the queue is empty.
    #[doc(alias = "dequeue", alias = "poll", alias = "try_pop")]
    #[inline]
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
        // SAFETY: the items were reserved, and the vector has room for them.
        unsafe { self.move_out(items.spare_capacity_mut().as_mut_ptr().cast(), count) };
        // SAFETY: that many have just been moved to its end.
        unsafe { items.set_len(items.len() + count) };
        count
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
        unsafe { self.move_out(items.as_mut_ptr(), count) };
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
        let any = self.cursor.known() > 0 || !self.is_empty();
        // SAFETY: the slot holds an item, and removing it takes `&mut self`.
        any.then(|| unsafe { &*self.cursor.run(1)[0].cast::<T>() })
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

    /// The number of items at some instant of the call. It can only have risen since.
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.cursor.available()
    }

    /// # Safety
    ///
    /// `count` items must be reserved, and `target` valid for writing that many.
    #[inline]
    unsafe fn move_out(&mut self, mut target: *mut T, count: usize) {
        for part in self.cursor.run(count).into_iter().filter(|part| !part.is_empty()) {
            // SAFETY: the slots hold items, and the parts add up to `count`.
            unsafe { target.copy_from_nonoverlapping(part.cast(), part.len()) };
            target = target.wrapping_add(part.len());
        }
        // SAFETY: the items have been moved out.
        unsafe { self.cursor.advance(count) };
    }
}

end!(Consumer, Reader);

impl<'a, T, S> IntoIterator for &'a Consumer<T, S> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}
