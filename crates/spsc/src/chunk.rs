//! What the three kinds of chunk have in common.

use crate::cursor::Cursor;
use crate::ring::Run;

/// Writes the length queries and `Debug` of a chunk that has a field `len`.
macro_rules! chunk {
    ($chunk:ident) => {
        impl<T> $chunk<'_, T> {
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

        impl<T> core::fmt::Debug for $chunk<'_, T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($chunk)).field("len", &self.len).finish_non_exhaustive()
            }
        }
    };
}

pub(crate) use chunk;

#[track_caller]
#[inline]
pub(crate) fn check_commit(count: usize, len: usize) {
    assert!(count <= len, "cannot commit {count} slots of a chunk of {len}");
}

/// Views a run as two slices of `U`.
///
/// # Safety
///
/// `U` must be laid out like `T`, and the slots must be valid `U`s that only the caller uses for `'a`.
#[inline]
pub(crate) unsafe fn as_mut_slices<'a, T, U>(run: Run<T>) -> (&'a mut [U], &'a mut [U]) {
    // SAFETY: the caller's promise. The two parts of a run do not overlap.
    run.map(|part| unsafe { &mut *(part as *mut [U]) }).into()
}

/// Gives `count` slots to the other end when it is dropped, so also if user code panics.
pub(crate) struct Commit<'a, T, const WRITES: bool> {
    cursor: &'a mut Cursor<T, WRITES>,
    pub(crate) count: usize,
}

impl<'a, T, const WRITES: bool> Commit<'a, T, WRITES> {
    /// # Safety
    ///
    /// When the guard is dropped, its count must meet the contract of [`Cursor::advance`].
    #[inline]
    pub(crate) unsafe fn new(cursor: &'a mut Cursor<T, WRITES>, count: usize) -> Self {
        Self { cursor, count }
    }
}

impl<T, const WRITES: bool> Drop for Commit<'_, T, WRITES> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the contract of `new`.
        unsafe { self.cursor.advance(self.count) };
    }
}
