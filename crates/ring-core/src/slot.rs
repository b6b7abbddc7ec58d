//! Room for one item, beside the word that says whose turn it is.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;

use ringway_primitives::sync::Access;

#[cfg(feature = "alloc")]
use crate::{CapacityError, Heap};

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
    pub unsafe fn init(place: *mut Self, state: S) {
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
    /// Allocates `len` empty slots.
    pub fn try_array(len: usize, state: impl Fn() -> S) -> Result<Heap<Self>, CapacityError> {
        // SAFETY: `build` passes a pointer that is valid for writes.
        let init = |_, place| unsafe { Self::init(place, state()) };
        // SAFETY: `init` leaves a valid slot.
        unsafe { Heap::build(len, init) }
    }

    /// Allocates the slots of one block of an unbounded queue: [`slots_per_block`] of them.
    pub fn block(state: impl Fn() -> S) -> Heap<Self> {
        let len = slots_per_block::<S, T>();
        Self::try_array(len, state).unwrap_or_else(|_| Heap::<Self>::out_of_memory(len))
    }
}

/// How many slots a block of an unbounded queue has.
///
/// A block is sized in bytes, so that it suits the caches and the allocator whatever the item. Test
/// builds use tiny blocks, to cross many boundaries.
#[cfg(feature = "alloc")]
pub const fn slots_per_block<S, T>() -> usize {
    const BLOCK_BYTES: usize = 16 * 1024;
    const FEWEST: usize = 2;

    let fit = BLOCK_BYTES / size_of::<Slot<S, T>>();
    if cfg!(any(loom, miri)) || fit < FEWEST { FEWEST } else { fit }
}
