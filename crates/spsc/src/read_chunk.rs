//! Reading items in place.

use core::fmt;
use core::iter::FusedIterator;

use crate::chunk::{Commit, as_mut_slices, check_commit};
use crate::cursor::Reader;
use crate::ring::drop_run;

/// The oldest items, borrowed by [`Consumer::read_chunk`](crate::Consumer::read_chunk).
///
/// They stay in the queue unless they are committed, or moved out by iterating over the chunk.
///
/// ```
/// let (mut producer, mut consumer) = ringway_spsc::bounded(4);
/// assert_eq!(producer.push_slice(&[1, 2, 3]), 3);
/// let chunk = consumer.read_chunk(usize::MAX);
/// assert_eq!(chunk.as_slices(), (&[1, 2, 3][..], &[][..]));
/// chunk.commit(2);
/// assert_eq!(consumer.pop(), Some(3));
/// ```
#[must_use = "a chunk removes nothing from the queue until it is committed"]
pub struct ReadChunk<'a, T> {
    cursor: &'a mut Reader<T>,
    len: usize,
}

impl<'a, T> ReadChunk<'a, T> {
    #[inline]
    pub(crate) fn new(cursor: &'a mut Reader<T>, max: usize) -> Self {
        Self { len: cursor.reserve(max).min(max), cursor }
    }

    /// The items, in order. The second slice is empty unless they go round the end of the ring.
    #[must_use]
    #[inline]
    pub fn as_slices(&self) -> (&[T], &[T]) {
        // SAFETY: the slots hold items, which stay while the chunk is borrowed.
        self.cursor.run(self.len).map(|part| unsafe { &*part }).into()
    }

    /// Like [`as_slices`](Self::as_slices), for changing the items.
    #[inline]
    pub fn as_mut_slices(&mut self) -> (&mut [T], &mut [T]) {
        // SAFETY: the slots hold items, which are the consumer's alone.
        unsafe { as_mut_slices(self.cursor.run(self.len)) }
    }

    /// Drops the first `count` items and frees their slots.
    ///
    /// If one of them panics, the rest are still dropped and the queue stays usable.
    ///
    /// # Panics
    ///
    /// If `count` is more than [`len`](Self::len).
    #[inline]
    #[track_caller]
    pub fn commit(self, count: usize) {
        check_commit(count, self.len);
        let run = self.cursor.run(count);
        // SAFETY: the items are reserved, and `drop_run` drops them all before the guard goes.
        let _commit = unsafe { Commit::new(self.cursor, count) };
        // SAFETY: the items are the consumer's, and the guard moves past them.
        unsafe { drop_run(run) };
    }

    /// Drops all the items and frees their slots.
    #[inline]
    pub fn commit_all(self) {
        let len = self.len;
        self.commit(len);
    }

    /// The number of slots in the chunk.
    #[must_use]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the chunk has no slots.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}

impl<T> fmt::Debug for ReadChunk<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReadChunk").field("len", &self.len).finish_non_exhaustive()
    }
}

impl<'a, T> IntoIterator for ReadChunk<'a, T> {
    type Item = T;
    type IntoIter = Drain<'a, T>;

    fn into_iter(self) -> Drain<'a, T> {
        Drain(self)
    }
}

/// An iterator that moves the items out of a [`ReadChunk`]. Those it does not reach stay queued.
///
/// ```
/// let (mut producer, mut consumer) = ringway_spsc::bounded(4);
/// assert_eq!(producer.push_slice(&[1, 2, 3]), 3);
/// assert!(consumer.read_chunk(3).into_iter().take(2).eq([1, 2]));
/// assert_eq!(consumer.pop(), Some(3));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Drain<'a, T>(ReadChunk<'a, T>);

impl<T> Iterator for Drain<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.0.len = self.0.len.checked_sub(1)?;
        self.0.cursor.pop()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len, Some(self.0.len))
    }
}

impl<T> ExactSizeIterator for Drain<'_, T> {}
impl<T> FusedIterator for Drain<'_, T> {}

impl<T> fmt::Debug for Drain<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Drain").field(&self.0).finish()
    }
}
