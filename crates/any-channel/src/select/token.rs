//! What an operation holds between being selected and being completed.

use std::mem::MaybeUninit;

use ringway_channel::wait::Key;

use crate::rendezvous::Promise;

pub enum Token {
    /// There is nothing to hold: the channel is closed, the arm has its item, or only readiness was wanted.
    Nothing,
    /// A receive has its item.
    Item(Parcel),
    /// A send has room.
    Room,
    /// A receive at a rendezvous has met a selection, which owes this entry its item.
    Promised(Key),
    /// A send at a rendezvous has its receiver.
    Promising(Promise),
}

/// An item whose type has been erased: in place if it is small, else in a box. It drops nothing.
pub struct Parcel(MaybeUninit<[u64; 4]>);

impl Parcel {
    const fn fits<T>() -> bool {
        size_of::<T>() <= size_of::<Self>() && align_of::<T>() <= align_of::<Self>()
    }

    /// Takes the item, if there is one.
    #[inline]
    pub(super) fn pack<T>(item: &mut Option<T>) -> Option<Self> {
        if Self::fits::<T>() {
            item.take().map(Self::holding)
        } else {
            item.take().map(Box::new).map(Self::holding)
        }
    }

    #[inline]
    fn holding<V>(value: V) -> Self {
        assert!(Self::fits::<V>());
        let mut parcel = Self(MaybeUninit::uninit());
        // SAFETY: it fits.
        unsafe { parcel.0.as_mut_ptr().cast::<V>().write(value) };
        parcel
    }

    /// # Safety
    ///
    /// It must have been packed from a `T`.
    #[inline]
    pub(super) unsafe fn unpack<T>(self) -> T {
        if Self::fits::<T>() {
            // SAFETY: the caller's promise, and the parcel is used up.
            unsafe { self.0.as_ptr().cast::<T>().read() }
        } else {
            // SAFETY: likewise.
            *unsafe { self.0.as_ptr().cast::<Box<T>>().read() }
        }
    }
}
