//! A counted reference to one side of a channel.
//!
//! All the handles of a side together are one owner of the channel's memory, so that cloning or dropping
//! one updates a single count.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;

use ringway_primitives::memory::Shared;
use ringway_primitives::sync::Ordering::AcqRel;

use crate::{Chan, Flavor, Role, Sends, Side};

/// One handle's share of side `R`. The last one closes the channel, and the last receiver also drops the
/// queued items.
pub struct SideRef<F: Flavor, R: Role>(ManuallyDrop<Shared<Chan<F>>>, PhantomData<R>);

impl<F: Flavor, R: Role> SideRef<F, R> {
    /// The first of its side, which a new channel has counted.
    #[inline(always)]
    pub(super) fn first(owner: Shared<Chan<F>>) -> Self {
        Self(ManuallyDrop::new(owner), PhantomData)
    }

    /// # Safety
    ///
    /// The side must have just counted one more handle, and have had one before.
    #[inline]
    unsafe fn another(owner: &Shared<Chan<F>>) -> Self {
        // SAFETY: the copy stands for the side's one ownership, which only its last handle gives up.
        Self::first(unsafe { std::ptr::read(owner) })
    }

    #[inline]
    pub(super) fn owner(&self) -> &Shared<Chan<F>> {
        &self.0
    }

    /// Whether the two belong to the same channel.
    #[inline]
    pub fn same_channel(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }

    #[inline(never)]
    fn drop_last(&mut self) {
        // SAFETY: the side has no other handle, and this one is not used again.
        let chan = unsafe { ManuallyDrop::take(&mut self.0) };
        chan.close();
        if R::SIDE == Side::Receivers {
            // SAFETY: this is the last receiver.
            unsafe { chan.clear() };
        }
    }
}

impl<F: Flavor> SideRef<F, Sends> {
    /// Another sender, unless the last has gone.
    pub(super) fn upgrade(owner: &Shared<Chan<F>>) -> Option<Self> {
        // SAFETY: it has been counted, and the count was not zero.
        owner.control().try_add_sender().then(|| unsafe { Self::another(owner) })
    }
}

impl<F: Flavor, R: Role> Deref for SideRef<F, R> {
    type Target = Chan<F>;

    #[inline(always)]
    fn deref(&self) -> &Chan<F> {
        &self.0
    }
}

impl<F: Flavor, R: Role> Clone for SideRef<F, R> {
    #[inline]
    fn clone(&self) -> Self {
        self.control().add_handle(R::SIDE);
        // SAFETY: it has been counted, beside this one.
        unsafe { Self::another(&self.0) }
    }
}

impl<F: Flavor, R: Role> Drop for SideRef<F, R> {
    #[inline]
    fn drop(&mut self) {
        // Once the count falls another thread may free the channel, so no reference to it is passed on.
        // AcqRel: pairs with the side's other handles, so the last speaks for what they all did.
        if self.control().handle_count(R::SIDE).fetch_sub(1, AcqRel) == 1 {
            self.drop_last();
        }
    }
}
