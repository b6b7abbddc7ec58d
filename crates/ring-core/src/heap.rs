//! An array on the heap that starts on a cache line and is never built on the stack.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::Deref;
use core::ptr::NonNull;

use ringway_primitives::CachePadded;

use crate::capacity::{CapacityError, OUT_OF_MEMORY, TOO_LARGE};

/// Like `Box<[E]>`, but it shares no cache line with another allocation and can fail to allocate.
pub struct Heap<E> {
    start: NonNull<E>,
    len: usize,
}

// SAFETY: a `Heap` owns its elements, as a `Box` does.
unsafe impl<E: Send> Send for Heap<E> {}
// SAFETY: a shared `Heap` gives out only shared references to its elements.
unsafe impl<E: Sync> Sync for Heap<E> {}

impl<E> Heap<E> {
    /// Allocates `len` elements and leaves them unwritten.
    pub fn uninit(len: usize) -> Result<Heap<MaybeUninit<E>>, CapacityError> {
        let layout = Self::layout(len)?;
        let start = match layout.size() {
            0 => NonNull::dangling(),
            // SAFETY: the layout's size is not zero.
            _ => NonNull::new(unsafe { alloc(layout) }).ok_or(OUT_OF_MEMORY)?.cast(),
        };
        Ok(Heap { start, len })
    }

    /// Allocates `len` elements, each made by `make` from its index.
    pub fn from_fn(len: usize, make: impl Fn(usize) -> E) -> Result<Self, CapacityError> {
        // SAFETY: `build` passes a pointer that is valid for writes.
        let init = |index, place: *mut E| unsafe { place.write(make(index)) };
        // SAFETY: `init` writes a whole element.
        unsafe { Self::build(len, init) }
    }

    /// Allocates `len` elements and has `init` build each in place, given its index.
    ///
    /// # Safety
    ///
    /// `init` must leave a valid `E` behind the pointer.
    pub(crate) unsafe fn build(
        len: usize,
        mut init: impl FnMut(usize, *mut E),
    ) -> Result<Self, CapacityError> {
        let start = ManuallyDrop::new(Self::uninit(len)?).start.cast::<E>();
        (0..len).for_each(|index| init(index, start.as_ptr().wrapping_add(index)));
        Ok(Self { start, len })
    }

    /// Fails as the global allocator's other users do, for queues whose `push` cannot fail.
    pub(crate) fn out_of_memory(len: usize) -> ! {
        handle_alloc_error(crate::or_panic(Self::layout(len)))
    }

    fn layout(len: usize) -> Result<Layout, CapacityError> {
        Layout::array::<E>(len)
            .and_then(|array| array.align_to(align_of::<CachePadded<()>>()))
            .map(|aligned| aligned.pad_to_align())
            .map_err(|_| TOO_LARGE)
    }
}

impl<E> Deref for Heap<E> {
    type Target = [E];

    #[inline]
    fn deref(&self) -> &[E] {
        // SAFETY: both constructors leave `len` valid elements at `start`.
        unsafe { NonNull::slice_from_raw_parts(self.start, self.len).as_ref() }
    }
}

impl<E> Drop for Heap<E> {
    fn drop(&mut self) {
        // SAFETY: the elements are valid, and are not used again.
        unsafe { NonNull::slice_from_raw_parts(self.start, self.len).drop_in_place() };
        if let Some(layout) = Self::layout(self.len).ok().filter(|layout| layout.size() > 0) {
            // SAFETY: `uninit` allocated `start` with this layout.
            unsafe { dealloc(self.start.as_ptr().cast(), layout) };
        }
    }
}
