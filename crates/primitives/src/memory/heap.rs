//! An array on the heap that is never built on the stack.

use core::ops::Deref;
use core::ptr::NonNull;

use super::raw::Memory;

/// Like `Box<[E]>`, but it shares no cache line with another allocation. A [`RawAllocation`](super::RawAllocation)
/// makes one.
pub struct Heap<E> {
    elements: NonNull<[E]>,
    /// `None` if the array lies behind a header, which frees both.
    _memory: Option<Memory>,
}

// SAFETY: a `Heap` owns its elements, as a `Box` does.
unsafe impl<E: Send> Send for Heap<E> {}
// SAFETY: a shared `Heap` gives out only shared references to its elements.
unsafe impl<E: Sync> Sync for Heap<E> {}

impl<E> Heap<E> {
    /// # Safety
    ///
    /// The elements must be valid and nobody else's, and their memory must outlast the array.
    #[inline]
    pub(super) unsafe fn new(elements: NonNull<[E]>, memory: Option<Memory>) -> Self {
        Self { elements, _memory: memory }
    }
}

impl<E> Deref for Heap<E> {
    type Target = [E];

    #[inline(always)]
    fn deref(&self) -> &[E] {
        // SAFETY: the contract of `new`.
        unsafe { self.elements.as_ref() }
    }
}

impl<E> Drop for Heap<E> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the elements are valid, and are not used again.
        unsafe { self.elements.drop_in_place() };
    }
}
