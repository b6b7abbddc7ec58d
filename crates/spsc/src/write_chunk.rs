//! Writing items in place.

use core::fmt;
use core::mem::MaybeUninit;

use crate::chunk::{Commit, as_mut_slices, check_commit};
use crate::cursor::Writer;
use crate::ring::{Run, drop_run};

/// Free slots, borrowed by [`Producer::write_chunk`](crate::Producer::write_chunk).
///
/// The consumer sees nothing until the chunk is filled or committed. Dropping it adds no items.
///
/// ```
/// let (mut producer, consumer) = ringway_spsc::bounded(3);
/// assert_eq!(producer.write_chunk(usize::MAX).fill(10..), 3);
/// assert!(consumer.iter().eq(&[10, 11, 12]));
/// ```
#[must_use = "a chunk adds nothing to the queue until it is filled or committed"]
pub struct WriteChunk<'a, T> {
    cursor: &'a mut Writer<T>,
    len: usize,
}

impl<'a, T> WriteChunk<'a, T> {
    #[inline]
    pub(crate) fn new(cursor: &'a mut Writer<T>, max: usize) -> Self {
        Self { len: cursor.reserve(max).min(max), cursor }
    }

    /// Moves items in until they or the slots run out, commits them, and returns how many.
    ///
    /// It takes no item that it has no slot for. If `items` panics, those so far are committed.
    #[inline]
    pub fn fill(self, items: impl IntoIterator<Item = T>) -> usize {
        let run = self.cursor.run(self.len);
        // SAFETY: the slots are reserved, and the count follows the items as they are written.
        let mut commit = unsafe { Commit::new(self.cursor, 0) };
        // SAFETY: the slots are the producer's.
        unsafe { write_run(run, items.into_iter(), &mut commit.count) };
        commit.count
    }

    /// The slots, in order. The second slice is empty unless they go round the end of the ring.
    #[inline]
    pub fn as_mut_slices(&mut self) -> (&mut [MaybeUninit<T>], &mut [MaybeUninit<T>]) {
        // SAFETY: the slots are the producer's, and any bytes are a valid `MaybeUninit`.
        unsafe { as_mut_slices(self.cursor.run(self.len)) }
    }

    /// Adds the first `count` slots to the queue. Values written to the others are not dropped.
    ///
    /// # Safety
    ///
    /// Those slots must have been initialised through [`as_mut_slices`](Self::as_mut_slices).
    /// [`fill`](Self::fill) and [`DefaultChunk`] do the same job in safe code.
    ///
    /// # Panics
    ///
    /// If `count` is more than [`len`](Self::len).
    ///
    /// # Examples
    ///
    /// ```
    /// let (mut producer, mut consumer) = ringway_spsc::bounded(4);
    /// let mut chunk = producer.write_chunk(4);
    /// chunk.as_mut_slices().0[0].write(7);
    /// // SAFETY: the first slot has just been written.
    /// unsafe { chunk.commit(1) };
    /// assert_eq!(consumer.pop(), Some(7));
    /// ```
    #[inline]
    #[track_caller]
    pub unsafe fn commit(self, count: usize) {
        check_commit(count, self.len);
        // SAFETY: the slots are reserved, and the caller has filled them.
        unsafe { self.cursor.advance(count) };
    }

    /// Adds all the slots to the queue.
    ///
    /// # Safety
    ///
    /// As for [`commit`](Self::commit).
    #[inline]
    pub unsafe fn commit_all(self) {
        let len = self.len;
        // SAFETY: the caller has filled the slots.
        unsafe { self.commit(len) };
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

impl<T> fmt::Debug for WriteChunk<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WriteChunk").field("len", &self.len).finish_non_exhaustive()
    }
}

/// Free slots that hold default values, borrowed by
/// [`Producer::write_chunk_default`](crate::Producer::write_chunk_default).
///
/// The values that are not committed are dropped with the chunk.
///
/// ```
/// use std::io::Read;
///
/// let (mut producer, consumer) = ringway_spsc::bounded(64);
/// let mut chunk = producer.write_chunk_default(64);
/// let count = b"hello".as_slice().read(chunk.as_mut_slices().0)?;
/// chunk.commit(count);
/// assert!(consumer.iter().eq(b"hello"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[must_use = "a chunk adds nothing to the queue until it is committed"]
pub struct DefaultChunk<'a, T> {
    cursor: &'a mut Writer<T>,
    /// The chunk owns the values in this many slots from the cursor.
    len: usize,
}

impl<'a, T> DefaultChunk<'a, T> {
    #[inline]
    pub(crate) fn new(cursor: &'a mut Writer<T>, max: usize) -> Self
    where
        T: Default,
    {
        let count = cursor.reserve(max).min(max);
        let run = cursor.run(count);
        let mut chunk = Self { cursor, len: 0 };
        // SAFETY: the slots are the producer's.
        unsafe { write_run(run, core::iter::repeat_with(T::default), &mut chunk.len) };
        chunk
    }

    /// The slots, in order. The second slice is empty unless they go round the end of the ring.
    #[inline]
    pub fn as_mut_slices(&mut self) -> (&mut [T], &mut [T]) {
        // SAFETY: the chunk owns the values in these slots.
        unsafe { as_mut_slices(self.cursor.run(self.len)) }
    }

    /// Adds the first `count` values to the queue, and drops the others.
    ///
    /// # Panics
    ///
    /// If `count` is more than [`len`](Self::len).
    #[inline]
    #[track_caller]
    pub fn commit(mut self, count: usize) {
        check_commit(count, self.len);
        // SAFETY: the slots are reserved, and hold values.
        unsafe { self.cursor.advance(count) };
        self.len -= count;
    }

    /// Adds all the values to the queue.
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

impl<T> fmt::Debug for DefaultChunk<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DefaultChunk").field("len", &self.len).finish_non_exhaustive()
    }
}

impl<T> Drop for DefaultChunk<'_, T> {
    fn drop(&mut self) {
        // SAFETY: the chunk owns the values in these slots.
        unsafe { drop_run(self.cursor.run(self.len)) };
    }
}

/// Writes `items` to the slots until either runs out, counting each in `written` as it goes.
///
/// # Safety
///
/// The slots must be the producer's.
#[inline]
unsafe fn write_run<T>(run: Run<T>, mut items: impl Iterator<Item = T>, written: &mut usize) {
    // SAFETY: the caller's promise, and any bytes are a valid `MaybeUninit`.
    let parts: [&mut [MaybeUninit<T>]; 2] = unsafe { as_mut_slices(run) }.into();
    for part in parts {
        for slot in part {
            let Some(item) = items.next() else { return };
            slot.write(item);
            *written += 1;
        }
    }
}
