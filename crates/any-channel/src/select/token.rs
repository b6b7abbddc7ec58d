//! What an operation holds between being selected and being completed.

use std::mem::MaybeUninit;

use ringway_channel::wait::Ticket;

/// It is two whole words, since it is moved often.
pub enum Token {
    /// There is nothing to hold: the channel is closed, the arm has its item, or only readiness was wanted.
    Nothing,
    /// A receive has put its item in the selection's [`Parcel`].
    Item,
    /// A send has room.
    Room,
    /// It has met a partner at a rendezvous. A send owes that its item, and a receive has yet to collect one.
    /// The ticket is the receiver's.
    Met(Ticket),
}

/// An item whose type has been erased: in place if it is small, else in a box. It drops nothing.
#[derive(Clone, Copy)]
pub struct Parcel(MaybeUninit<[u64; 4]>);

impl Parcel {
    pub(super) const EMPTY: Self = Self(MaybeUninit::uninit());

    const fn fits<T>() -> bool {
        size_of::<T>() <= size_of::<Self>() && align_of::<T>() <= align_of::<Self>()
    }

    pub(super) fn pack<T>(item: T) -> Self {
        let mut parcel = Self::EMPTY;
        match Self::fits::<T>() {
            // SAFETY: it fits.
            true => unsafe { parcel.0.as_mut_ptr().cast::<T>().write(item) },
            // SAFETY: a box of a sized type is one pointer, which fits.
            false => unsafe { parcel.0.as_mut_ptr().cast::<Box<T>>().write(Box::new(item)) },
        }
        parcel
    }

    /// # Safety
    ///
    /// It must have been packed from a `T`, and no copy of it may have been unpacked.
    pub(super) unsafe fn unpack<T>(self) -> T {
        match Self::fits::<T>() {
            // SAFETY: the caller's promise.
            true => unsafe { self.0.as_ptr().cast::<T>().read() },
            // SAFETY: likewise.
            false => *unsafe { self.0.as_ptr().cast::<Box<T>>().read() },
        }
    }
}
