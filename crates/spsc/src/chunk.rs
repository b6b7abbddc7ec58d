//! What the three kinds of chunk have in common.

use crate::Role;
use crate::cursor::Cursor;
use crate::ring::Run;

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
pub(crate) struct Commit<'a, T, R: Role> {
    cursor: &'a mut Cursor<T, R>,
    pub(crate) count: usize,
}

impl<'a, T, R: Role> Commit<'a, T, R> {
    /// # Safety
    ///
    /// When the guard is dropped, its count must meet the contract of [`Cursor::advance`].
    #[inline]
    pub(crate) unsafe fn new(cursor: &'a mut Cursor<T, R>, count: usize) -> Self {
        Self { cursor, count }
    }
}

impl<T, R: Role> Drop for Commit<'_, T, R> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the contract of `new`.
        unsafe { self.cursor.advance(self.count) };
    }
}
