//! A queue, joined to those who wait for it.
//!
//! No wake is lost, because each party writes before it reads, and all four accesses are `SeqCst`:
//!
//! ```text
//!  waiter:  join the waiters   | ask the queue why, then sleep
//!  waker:   change the queue   | look for waiters, then wake one for each item or slot
//! ```
//!
//! A push makes its `SeqCst` write when it claims its slot, and may look for waiters before the item
//! shows. So a waiter that is told [`Miss::Busy`] cannot count on a wake, and has to look again.

use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::sync::Ordering::SeqCst;
use ringway_primitives::sync::fence;

use crate::Side::{self, Receivers, Senders};
use crate::wait::Operation;
use crate::{Control, Count, Flavor, Role};

/// What the handles of one channel share.
#[repr(C)]
pub struct Chan<F> {
    /// The queue.
    pub flavor: F,
    /// The rest.
    pub control: Control,
}

// SAFETY: the contract of `Flavor`.
unsafe impl<F: Flavor<Item: Send>> Send for Chan<F> {}
// SAFETY: as above.
unsafe impl<F: Flavor<Item: Send>> Sync for Chan<F> {}

// No foreign code runs while the queue or a line is part changed.
impl<F> UnwindSafe for Chan<F> {}
impl<F> RefUnwindSafe for Chan<F> {}

impl<F: Flavor> Chan<F> {
    #[inline(always)]
    pub(crate) fn new(flavor: F) -> Self {
        Self { control: Control::new(flavor.capacity()), flavor }
    }

    /// Closes the queue, and wakes everybody.
    pub(crate) fn close(&self) {
        // Whoever has closed it already is doing the waking.
        if !(self.control.seems_closed() && self.flavor.is_closed()) {
            self.flavor.close();
            self.control.announce_closed();
        }
    }

    /// A call on side `R` that sends `item`, or receives into it if it is empty.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_push`] or [`Flavor::try_pop`], for as long as the call lives.
    pub unsafe fn call<R: Role>(&self, item: &mut Option<F::Item>) -> impl Operation {
        Call::<F, R>(self, item, PhantomData)
    }

    /// The common case of a receive. It may fail for any reason, and then calls `rest`.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_pop`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn fast_pop<V>(&self, found: impl Fn(F::Item) -> V, rest: impl Fn() -> V) -> V {
        // SAFETY: the caller's promise.
        if let Some(item) = unsafe { self.flavor.fast_pop() } {
            self.announce(Receivers, 1);
            return found(item);
        }
        // SAFETY: likewise.
        unsafe { self.flavor.fast_pop_other(found, rest) }
    }

    /// What stands in the way of `side`.
    #[inline(always)]
    pub fn why(&self, side: Side) -> Miss {
        if side == Senders { self.flavor.why_no_push() } else { self.flavor.why_no_pop() }
    }

    /// Follows a call on `side` that has moved `count` items: wakes the other side.
    #[inline(always)]
    pub fn announce(&self, side: Side, count: usize) {
        if count > 0 && (side == Senders || F::IS_BOUNDED) {
            if side == Receivers && !F::POP_IS_SEQ_CST {
                // SeqCst: stands in for the write, and pairs with a sender's joining the waiters.
                fence(SeqCst);
            }
            self.control.waiters(side.other()).notify(count);
        }
    }

    /// Whether a call on `side` that can wait may go ahead, with no thought of stepping aside.
    #[inline(always)]
    pub(crate) fn may_overtake(&self, side: Side) -> bool {
        !Self::has_rivals(side) || !self.control.waiters(side).is_starving()
    }

    pub(crate) fn has_rivals(side: Side) -> bool {
        if side == Senders { F::Senders::IS_MANY && F::IS_BOUNDED } else { F::Receivers::IS_MANY }
    }
}

struct Call<'a, 'b, F: Flavor, R>(&'a Chan<F>, &'b mut Option<F::Item>, PhantomData<R>);

impl<F: Flavor, R: Role> Operation for Call<'_, '_, F, R> {
    // Inlined in a debug build, its copies of the item would stay on the stack of each caller.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(&mut self, budget: Budget) -> bool {
        let Self(chan, item, _) = self;
        let is_done = if R::SIDE == Senders {
            // SAFETY: the contract of `Chan::call`.
            unsafe { chan.flavor.try_push(item, budget) }
        } else {
            // SAFETY: likewise. The item is empty, so there is nothing to forget.
            std::mem::forget(std::mem::replace(*item, unsafe { chan.flavor.try_pop(budget) }));
            item.is_some()
        };
        chan.announce(R::SIDE, usize::from(is_done));
        is_done
    }

    #[inline(always)]
    fn why(&self) -> Miss {
        self.0.why(R::SIDE)
    }
}
