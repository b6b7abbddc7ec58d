//! One allocation for a header and an array.

use alloc::alloc::{Layout, alloc, alloc_zeroed, dealloc, handle_alloc_error};
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use super::Heap;
use crate::CachePadded;
use crate::pages::PAGE;
use crate::tuning::IS_TEST_BUILD;

/// More elements than this come from the allocator as zeros. A large array is then fresh pages,
/// which cost nothing until they are used.
const MOST_WRITTEN: usize = 2048;
/// Except for elements larger than this, of which only the state is written. That spares whole pages, which an
/// allocator may otherwise fill with zeros itself. An element of about a page has none to spare.
const LARGE: usize = PAGE + PAGE / 8;

/// Why there is no [`RawAllocation`].
#[derive(Clone, Copy, Debug)]
pub enum AllocError {
    /// Its size cannot be addressed.
    TooLarge,
    /// The allocator refused it.
    Refused(Layout),
}

impl AllocError {
    /// Fails as the global allocator's other users do, for calls that have no error to return.
    #[cold]
    pub fn raise(self) -> ! {
        match self {
            Self::TooLarge => panic!("the queue's items are too large to allocate"),
            Self::Refused(layout) => handle_alloc_error(layout),
        }
    }
}

/// Raw memory, which is freed when this is dropped.
pub(super) struct Memory {
    base: NonNull<u8>,
    size: usize,
}

impl Memory {
    /// Allocates room for `layout`, and returns where that starts.
    ///
    /// It aligns by hand. Asked for a large alignment, system allocators leave their fast path, and
    /// write zeros where they would have mapped fresh pages.
    #[inline]
    fn new(layout: Layout, zeroed: bool) -> Result<(Self, NonNull<u8>), AllocError> {
        let size = layout.size() + layout.align();
        let asked = Layout::from_size_align(size, 1).map_err(|_| AllocError::TooLarge)?;
        let allocate = if zeroed { alloc_zeroed } else { alloc };
        // SAFETY: the size is not zero, since an alignment is not.
        let base = NonNull::new(unsafe { allocate(asked) }).ok_or(AllocError::Refused(asked))?;
        let slack = base.addr().get().wrapping_neg() & (layout.align() - 1);
        // SAFETY: the slack is less than the alignment, which was added to the size.
        Ok((Self { base, size }, unsafe { base.add(slack) }))
    }
}

impl Drop for Memory {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `new` has checked this layout.
        let layout = unsafe { Layout::from_size_align_unchecked(self.size, 1) };
        // SAFETY: `new` allocated `base` with it.
        unsafe { dealloc(self.base.as_ptr(), layout) };
    }
}

/// An array of `E`, with room before it for a header `H` that is yet to be built.
pub struct RawAllocation<H, E> {
    memory: Memory,
    header: NonNull<WithMemory<H>>,
    elements: NonNull<[E]>,
}

#[repr(C)]
struct WithMemory<H> {
    header: H,
    memory: Memory,
}

impl<H, E> RawAllocation<H, MaybeUninit<E>> {
    /// Allocates `len` elements and leaves them unwritten.
    #[inline]
    pub fn uninit(len: usize) -> Result<Self, AllocError> {
        Self::allocate(len, false)
    }

    /// Takes the elements for built.
    ///
    /// # Safety
    ///
    /// They must be valid as they are.
    #[inline]
    pub unsafe fn assume_init(self) -> RawAllocation<H, E> {
        let elements = NonNull::slice_from_raw_parts(self.elements.cast(), self.elements.len());
        RawAllocation { memory: self.memory, header: self.header, elements }
    }
}

impl<H, E> RawAllocation<H, E> {
    /// Allocates `len` elements, each as `init` would build it in place.
    ///
    /// # Safety
    ///
    /// `init` must leave a valid `E` behind the pointer. Except in a test build, bytes that are all
    /// zero must be the same `E`.
    #[inline]
    pub unsafe fn zeroed(len: usize, init: impl Fn(*mut E)) -> Result<Self, AllocError> {
        let is_written = len <= MOST_WRITTEN || size_of::<E>() > LARGE || IS_TEST_BUILD;
        let allocation = Self::allocate(len, !is_written)?;
        if is_written {
            (0..len).for_each(|index| {
                init(allocation.elements.cast::<E>().as_ptr().wrapping_add(index))
            });
        }
        Ok(allocation)
    }

    /// Builds the header around the array. [`destroy`] drops and frees them.
    ///
    /// # Safety
    ///
    /// The array must go into the header, and never leave it.
    #[inline(always)]
    pub unsafe fn build(self, header: impl FnOnce(Heap<E>) -> H) -> NonNull<H> {
        // SAFETY: the elements are valid, and the caller keeps them inside the header.
        let header = header(unsafe { Heap::new(self.elements, None) });
        // SAFETY: the place was allocated for this.
        unsafe { self.header.write(WithMemory { header, memory: self.memory }) };
        self.header.cast()
    }

    #[inline]
    fn allocate(len: usize, zeroed: bool) -> Result<Self, AllocError> {
        let array = Layout::array::<E>(len)
            .and_then(|array| array.align_to(align_of::<CachePadded<()>>()))
            .map_err(|_| AllocError::TooLarge)?;
        let (whole, offset) = Layout::new::<WithMemory<H>>()
            .extend(array.pad_to_align())
            .map_err(|_| AllocError::TooLarge)?;
        let (memory, start) = Memory::new(whole, zeroed)?;
        // SAFETY: the offset is within the layout.
        let elements = NonNull::slice_from_raw_parts(unsafe { start.add(offset) }.cast(), len);
        Ok(Self { memory, header: start.cast(), elements })
    }
}

impl<E> RawAllocation<(), E> {
    /// The array alone.
    pub fn into_heap(self) -> Heap<E> {
        // SAFETY: the elements are valid, and the array takes their memory with it.
        unsafe { Heap::new(self.elements, Some(self.memory)) }
    }
}

/// Drops a header and frees its allocation, even if the drop panics.
///
/// # Safety
///
/// `header` must come from [`RawAllocation::build`], and nothing may use it or its array any more.
#[inline]
pub unsafe fn destroy<H>(header: NonNull<H>) {
    let memory = header.as_ptr().wrapping_byte_add(core::mem::offset_of!(WithMemory<H>, memory));
    // SAFETY: `build` wrote the allocation there, and it is taken once.
    let _memory = unsafe { memory.cast::<Memory>().read() };
    // SAFETY: the caller's promise.
    unsafe { header.drop_in_place() };
}
