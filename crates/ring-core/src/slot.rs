//! Room for one item, beside the word that says whose turn it is.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;

#[cfg(feature = "alloc")]
use ringway_primitives::memory::{AllocError, RawAllocation};
use ringway_primitives::sync::Access;

/// Room for one `T`, with a state `S` on the same cache line. It never drops the `T`.
#[repr(C)]
pub struct Slot<S, T> {
    /// What the owning queue needs to know about the slot.
    pub state: S,
    access: Access,
    value: UnsafeCell<MaybeUninit<T>>,
}

// SAFETY: the value is reached only through unsafe methods, whose callers give it to one thread at
// a time, as a mutex does.
unsafe impl<S: Sync, T: Send> Sync for Slot<S, T> {}

impl<S, T> Slot<S, T> {
    ringway_primitives::const_fn! {
        /// An empty slot.
        pub const fn new(state: S) -> Self {
            Self { state, access: Access::new(), value: UnsafeCell::new(MaybeUninit::uninit()) }
        }
    }

    /// Makes an empty slot at `place`, without a `T`-sized temporary.
    ///
    /// # Safety
    ///
    /// `place` must be valid for writes.
    #[inline]
    #[cfg(feature = "alloc")]
    unsafe fn init(place: *mut Self, state: S) {
        // SAFETY: `state` is the first field of a `repr(C)` struct.
        unsafe { place.cast::<S>().write(state) };
        let access = place.wrapping_byte_add(core::mem::offset_of!(Self, access));
        // SAFETY: this is the `access` field of `place`. The value may stay uninitialised.
        unsafe { access.cast::<Access>().write(Access::new()) };
    }

    /// Moves `value` in.
    ///
    /// # Safety
    ///
    /// No other thread may be using the value.
    #[inline(always)]
    pub unsafe fn write(&self, value: T) {
        self.access.write();
        // SAFETY: the caller has the value to itself.
        unsafe { self.value.get().cast::<T>().write(value) };
    }

    /// Moves the value out.
    ///
    /// # Safety
    ///
    /// The slot must hold a value that nobody else is using or will take.
    #[inline(always)]
    pub unsafe fn take(&self) -> T {
        self.access.write();
        // SAFETY: the caller owns the value.
        unsafe { self.value.get().cast::<T>().read() }
    }

    /// Borrows the value.
    ///
    /// # Safety
    ///
    /// The slot must hold a value that stays for the borrow. Unless `T: Sync`, no other thread may
    /// borrow it meanwhile.
    #[inline]
    pub unsafe fn get(&self) -> &T {
        self.access.read();
        // SAFETY: the caller vouches for the value.
        unsafe { &*self.value.get().cast::<T>() }
    }
}

#[cfg(feature = "alloc")]
impl<S, T> Slot<S, T> {
    /// Allocates `len` empty slots, behind room for a header.
    ///
    /// # Safety
    ///
    /// Except in a test build, `state` must make a value whose bytes are all zero.
    #[inline]
    pub unsafe fn allocate<H>(
        len: usize,
        state: impl Fn() -> S,
    ) -> Result<RawAllocation<H, Self>, AllocError> {
        if size_of::<(S, Access)>() == 0 {
            // SAFETY: the only bytes of such a slot are the value's, which may be uninitialised.
            return RawAllocation::uninit(len).map(|slots| unsafe { slots.assume_init() });
        }
        // SAFETY: the allocation passes a pointer that is valid for writes.
        let init = |place| unsafe { Self::init(place, state()) };
        // SAFETY: `init` leaves a valid slot, in which only the state is initialised.
        unsafe { RawAllocation::zeroed(len, init) }
    }
}
