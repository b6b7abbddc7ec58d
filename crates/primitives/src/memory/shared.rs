//! Shared ownership of a [`RawAllocation`].

use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use super::{Heap, RawAllocation, destroy};
use crate::sync::Ordering::{AcqRel, Relaxed};
use crate::sync::{Access, AtomicUsize};

/// The header of an allocation that [`Shared`] will own.
pub struct Counted<H> {
    value: H,
    owners: AtomicUsize,
    access: Access,
}

/// Like `Arc<H>`, but in one allocation with the array that the `H` uses, and on the shim's atomics.
pub struct Shared<H>(NonNull<Counted<H>>, PhantomData<H>);

// SAFETY: as for `Arc`: any owner may use the value, and any may be the one to drop it.
unsafe impl<H: Send + Sync> Send for Shared<H> {}
// SAFETY: a shared owner can be cloned into one that is sent.
unsafe impl<H: Send + Sync> Sync for Shared<H> {}
impl<H: RefUnwindSafe> UnwindSafe for Shared<H> {}
impl<H> Unpin for Shared<H> {}

impl<H> Shared<H> {
    /// The first two owners of a value that has no array.
    #[inline(always)]
    pub fn pair(value: impl FnOnce() -> H) -> [Self; 2] {
        let allocation =
            RawAllocation::<_, core::mem::MaybeUninit<()>>::uninit(0).unwrap_or_else(|e| e.raise());
        // SAFETY: the array is dropped at once.
        unsafe { Self::pair_on(allocation, |_| value()) }
    }

    /// The first two owners of a value that is built around the array of `allocation`.
    ///
    /// # Safety
    ///
    /// As for [`RawAllocation::build`].
    #[inline(always)]
    pub unsafe fn pair_on<E>(
        allocation: RawAllocation<Counted<H>, E>,
        value: impl FnOnce(Heap<E>) -> H,
    ) -> [Self; 2] {
        let counted = |array| Counted {
            value: value(array),
            owners: AtomicUsize::new(2),
            access: Access::new(),
        };
        // SAFETY: the caller's promise.
        let counted = unsafe { allocation.build(counted) };
        [Self(counted, PhantomData), Self(counted, PhantomData)]
    }

    /// Whether the two own the same value.
    pub fn ptr_eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    #[inline(always)]
    fn counted(&self) -> &Counted<H> {
        // SAFETY: the allocation stays for as long as it has an owner.
        let counted = unsafe { self.0.as_ref() };
        counted.access.read();
        counted
    }
}

impl<H> Deref for Shared<H> {
    type Target = H;

    #[inline(always)]
    fn deref(&self) -> &H {
        &self.counted().value
    }
}

impl<H> Clone for Shared<H> {
    #[inline]
    fn clone(&self) -> Self {
        let owners = &self.counted().owners;
        // Only leaked owners can bring the count this far.
        if owners.fetch_add(1, Relaxed) > usize::MAX / 2 {
            owners.fetch_sub(1, Relaxed);
            panic!("too many handles to one queue");
        }
        Self(self.0, PhantomData)
    }
}

impl<H> Drop for Shared<H> {
    #[inline]
    fn drop(&mut self) {
        // AcqRel: pairs with the other owners' drops, so the last comes after all that they did.
        if self.counted().owners.fetch_sub(1, AcqRel) == 1 {
            // SAFETY: the pointer came from `build`, and this was its last owner.
            unsafe { destroy(self.0) };
        }
    }
}
