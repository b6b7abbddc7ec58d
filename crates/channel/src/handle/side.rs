//! A counted reference to one side of a channel.
//!
//! All the handles of a side together are one owner of the channel's memory, so that cloning or dropping
//! one updates a single count.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;

use ringway_primitives::drop_all;
use ringway_primitives::memory::Shared;
use ringway_primitives::sync::Ordering::{AcqRel, Relaxed};

use crate::common::WaitStrategy;
use crate::wait::{Blocking, Interest, Limit, Operation, Outcome};
use crate::{Chan, Flavor, Role, Side};

/// One handle's share of side `R`. The last one closes the channel, and the last receiver also drops the
/// queued items.
pub struct SideRef<F: Flavor, R: Role> {
    pub(super) owner: ManuallyDrop<Shared<Chan<F>>>,
    pub(super) strategy: WaitStrategy,
    role: PhantomData<R>,
}

impl<F: Flavor, R: Role> SideRef<F, R> {
    /// The first of its side, which a new channel has counted.
    pub(super) fn first(owner: Shared<Chan<F>>, strategy: WaitStrategy) -> Self {
        Self { owner: ManuallyDrop::new(owner), strategy, role: PhantomData }
    }

    /// One more, unless the last has gone.
    pub(super) fn upgrade(owner: &Shared<Chan<F>>, strategy: WaitStrategy) -> Option<Self> {
        let (handles, mut count) = (&owner.control.handles[R::SIDE as usize], 1);
        while let Err(now) = handles.compare_exchange(count, count + 1, Relaxed, Relaxed) {
            assert!(now <= MOST_HANDLES, "too many handles to one channel");
            count = Some(now).filter(|&now| now > 0)?;
        }
        // SAFETY: the copy stands for the side's one ownership, which only its last handle gives up. The side
        // had a handle, and now counts this one too.
        Some(Self::first(unsafe { std::ptr::read(owner) }, strategy))
    }

    /// How a thread waits on this side, with no deadline.
    pub fn blocking(&self) -> Blocking<'_> {
        Blocking { control: &self.control, side: R::SIDE, strategy: self.strategy, deadline: None }
    }

    /// One without rivals has nobody to pass a wake to. Not counting on it also makes it safe to leak.
    pub(crate) fn interest(wanted: Interest) -> Interest {
        if Chan::<F>::has_rivals(R::SIDE) { wanted } else { Interest::Watch }
    }

    /// Follows an attempt of `call`: repeats it until it succeeds, or has to stop.
    #[inline(always)]
    pub(super) fn block(&self, call: &mut dyn Operation, limit: &Limit) -> Outcome {
        let interest = Self::interest(Interest::Exclusive);
        self.blocking().run(limit, interest, call, &|| self.flavor.traffic())
    }

    #[inline(never)]
    fn drop_last(&mut self) {
        // SAFETY: the side has no other handle, so the copy takes its ownership over, until this call ends.
        let chan = unsafe { std::ptr::read(&*self.owner) };
        chan.close();
        // Each push came before the closing or has failed, so this finds every item.
        if R::SIDE == Side::Receivers {
            drop_all(|| {
                let mut item = None;
                // SAFETY: this is the last receiver.
                _ = self.block(&mut unsafe { chan.call::<R>(&mut item) }, &Limit::Now);
                item
            });
        }
    }
}

/// Only leaked handles can bring a count this far.
const MOST_HANDLES: usize = usize::MAX / 2;

impl<F: Flavor, R: Role> Deref for SideRef<F, R> {
    type Target = Chan<F>;

    fn deref(&self) -> &Chan<F> {
        &self.owner
    }
}

impl<F: Flavor, R: Role> Clone for SideRef<F, R> {
    #[inline]
    fn clone(&self) -> Self {
        let before = self.control.handles[R::SIDE as usize].fetch_add(1, Relaxed);
        // SAFETY: as in `upgrade`.
        let clone = Self::first(unsafe { std::ptr::read(&*self.owner) }, self.strategy);
        assert!(before <= MOST_HANDLES, "too many handles to one channel");
        clone
    }
}

impl<F: Flavor, R: Role> Drop for SideRef<F, R> {
    #[inline]
    fn drop(&mut self) {
        // Once the count falls another thread may free the channel, so no reference to it is passed on.
        // AcqRel: pairs with the side's other handles, so the last speaks for what they all did.
        if self.control.handles[R::SIDE as usize].fetch_sub(1, AcqRel) == 1 {
            self.drop_last();
        }
    }
}
