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
//!
//! Once the common case has failed, an item stays in one `Option`, so that a large one is not copied down
//! the stack.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::mpsc::{RecvError, SendError};
use std::task::{Poll, Waker};
use std::time::Instant;

use ringway_primitives::pause::{Backoff, Budget};
use ringway_primitives::sync::Ordering::SeqCst;
use ringway_primitives::sync::fence;
use ringway_primitives::{Miss, drop_all};

use crate::Side::{self, Receivers, Senders};
use crate::common::WaitStrategy;
use crate::wait::{Interest, Operation, Stop, Waiter};
use crate::{Control, Count, Flavor, Half, Receives, RecvHalf, Role, SendHalf};

/// What the handles of one channel share.
#[repr(C)]
pub struct Chan<F> {
    flavor: F,
    control: Control,
}

// SAFETY: the contract of `Flavor`.
unsafe impl<F: Flavor<Item: Send>> Send for Chan<F> {}
// SAFETY: as above.
unsafe impl<F: Flavor<Item: Send>> Sync for Chan<F> {}

// No foreign code runs while the queue or a list is part changed.
impl<F> UnwindSafe for Chan<F> {}
impl<F> RefUnwindSafe for Chan<F> {}

impl<T, F: Flavor<Item = T>> Chan<F> {
    #[inline(always)]
    pub(crate) fn new(flavor: F) -> Self {
        Self { control: Control::new(flavor.capacity()), flavor }
    }

    /// The queue.
    #[inline(always)]
    pub fn flavor(&self) -> &F {
        &self.flavor
    }

    /// The rest.
    #[inline(always)]
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Closes the queue, and wakes everybody.
    pub fn close(&self) {
        // Whoever has closed it already is doing the waking.
        if !(self.control.seems_closed() && self.flavor.is_closed()) {
            self.flavor.close();
            self.control.announce_closed();
        }
    }

    /// Tries once to send the item.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_push`].
    // Inlined in a debug build, its copies of the item would stay on the stack of each caller.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn put(&self, item: &mut Option<T>, budget: Budget) -> bool {
        // SAFETY: the caller's promise.
        let is_sent = unsafe { self.flavor.try_push(item, budget) };
        self.after_push(usize::from(is_sent));
        is_sent
    }

    /// Tries once to receive into `item`, which is empty.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_pop`].
    // As for `put`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn take(&self, item: &mut Option<T>, budget: Budget) -> bool {
        // SAFETY: the caller's promise.
        fill(item, unsafe { self.flavor.try_pop(budget) });
        let is_received = item.is_some();
        self.after_pop(usize::from(is_received));
        is_received
    }

    /// The common case of a send. It may fail for any reason, and does not mind a starving waiter.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_push`].
    // As for `put`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn fast_put(&self, value: T) -> Result<(), T> {
        // A debug build has a copy on the stack for each call that the item goes through by value.
        if const { cfg!(debug_assertions) && size_of::<T>() > 1024 } {
            return Err(value);
        }
        // SAFETY: the caller's promise.
        unsafe { self.flavor.fast_push(value) }?;
        self.after_push(1);
        Ok(())
    }

    /// The same for a call that can wait, which leaves the room to a starving waiter.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_push`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn fast_put_in_turn(&self, value: T) -> Result<(), T> {
        // SAFETY: the caller's promise.
        if self.may_overtake(Senders) { unsafe { self.fast_put(value) } } else { Err(value) }
    }

    /// The common case of a receive, likewise.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_pop`].
    // As for `put`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn fast_take(&self) -> Option<T> {
        // SAFETY: the caller's promise.
        let item = unsafe { self.flavor.fast_pop() }?;
        self.after_pop(1);
        Some(item)
    }

    /// Sends `item` or receives into it, unless the channel is full, empty or closed. Returns whether it has
    /// failed for the last.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_push`] or [`Flavor::try_pop`].
    #[inline(always)]
    pub unsafe fn try_exactly<R: Role>(&self, item: &mut Option<T>) -> bool {
        let call = &mut Call::<F, R>(self, item, PhantomData);
        !call.first_attempt() && exactly(call.why(), call) == Err(Miss::Closed)
    }

    /// Follows an attempt: blocks until it has sent `item`, or received into it.
    ///
    /// # Safety
    ///
    /// As for [`try_exactly`](Self::try_exactly).
    #[inline]
    pub unsafe fn block<R: Role>(
        &self,
        item: &mut Option<T>,
        strategy: WaitStrategy,
        deadline: Option<Instant>,
    ) -> Result<(), Stop> {
        let who = Self::waiter(R::SIDE, Interest::Exclusive);
        let call = &mut Call::<F, R>(self, item, PhantomData);
        self.control.block(who, strategy, deadline, call, &|| self.flavor.traffic())
    }

    /// Drops every item of a closed channel.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_pop`].
    pub(crate) unsafe fn clear(&self) {
        // Each push came before the closing or has failed, so this finds every item.
        drop_all(|| {
            let mut item = None;
            let _ = exactly(
                self.why(Receivers),
                &mut Call::<F, Receives>(self, &mut item, PhantomData),
            );
            item
        });
    }

    /// What stands in the way of `side`.
    #[inline(always)]
    pub fn why(&self, side: Side) -> Miss {
        match side {
            Senders => self.flavor.why_no_push(),
            Receivers => self.flavor.why_no_pop(),
        }
    }

    /// Follows the push of `count` items.
    #[inline(always)]
    pub fn after_push(&self, count: usize) {
        if count > 0 {
            self.control.waiters(Receivers).notify(count);
        }
    }

    /// Follows the pop of `count` items.
    #[inline(always)]
    pub fn after_pop(&self, count: usize) {
        if F::IS_BOUNDED && count > 0 {
            if !F::POP_IS_SEQ_CST {
                // SeqCst: stands in for the write, and pairs with a sender's joining the waiters.
                fence(SeqCst);
            }
            self.control.waiters(Senders).notify(count);
        }
    }

    /// Whether a call on `side` that can wait may go ahead, with no thought of stepping aside.
    #[inline(always)]
    pub fn may_overtake(&self, side: Side) -> bool {
        !Self::has_rivals(side) || !self.control.waiters(side).is_starving()
    }

    #[inline(always)]
    const fn has_rivals(side: Side) -> bool {
        match side {
            Senders => F::Senders::IS_MANY && F::IS_BOUNDED,
            Receivers => F::Receivers::IS_MANY,
        }
    }

    /// One without rivals has nobody to pass a wake to. Not counting on it also makes it safe to leak.
    #[inline(always)]
    const fn waiter(side: Side, interest: Interest) -> (Side, Interest) {
        (side, if Self::has_rivals(side) { interest } else { Interest::Watch })
    }
}

impl<T, F: Flavor<Item = T>, R: Role> Half<R> for Chan<F> {
    type Item = T;
    type Wait = Waiter;

    #[inline(always)]
    fn is_woken(&self, waiter: &Waiter) -> bool {
        waiter.holds_only_a_wake(self.control.waiters(R::SIDE))
    }

    #[inline]
    unsafe fn attempt(&self, item: &mut Option<T>) -> bool {
        self.may_overtake(R::SIDE) && Call::<F, R>(self, item, PhantomData).attempt(Budget::FULL)
    }

    #[inline(always)]
    unsafe fn poll(
        &self,
        waiter: &mut Waiter,
        item: &mut Option<T>,
        interest: Interest,
        waker: &Waker,
    ) -> Poll<bool> {
        let call = &mut Call::<F, R>(self, item, PhantomData);
        self.control.poll(Self::waiter(R::SIDE, interest), waiter, waker, call)
    }

    #[inline]
    fn cancel(&self, waiter: &mut Waiter, _: &mut Option<T>) {
        waiter.leave(self.control.waiters(R::SIDE));
    }
}

impl<T, F: Flavor<Item = T>> SendHalf for Chan<F> {
    type Error<U> = SendError<U>;

    // As for `put`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn fast_send(&self, item: &mut Option<T>) -> bool {
        let Some(value) = item.take() else { return false };
        // SAFETY: the caller's promise.
        let Err(value) = (unsafe { self.fast_put_in_turn(value) }) else { return true };
        fill(item, Some(value));
        false
    }

    unsafe fn offer_batch(&self, items: &mut VecDeque<T>) -> usize {
        if !self.may_overtake(Senders) {
            return 0;
        }
        // SAFETY: the caller's promise.
        let count = unsafe { self.flavor.try_push_batch(items, Budget::FULL) };
        self.after_push(count);
        count
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.flavor.is_closed()
    }
}

impl<T, F: Flavor<Item = T>> RecvHalf for Chan<F> {
    type Error = RecvError;

    #[inline(always)]
    unsafe fn fast_recv(&self) -> Option<T> {
        // SAFETY: the caller's promise.
        if self.may_overtake(Receivers) { unsafe { self.fast_take() } } else { None }
    }

    unsafe fn accept_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        if max == 0 || !self.may_overtake(Receivers) {
            return 0;
        }
        // SAFETY: the caller's promise.
        let count = unsafe { self.flavor.try_pop_batch(items, max, Budget::FULL) };
        self.after_pop(count);
        count
    }
}

/// Follows a failed attempt, and the answer to `why`: repeats it for as long as the queue is busy.
#[inline(always)]
fn exactly(why: Miss, operation: &mut dyn Operation) -> Result<(), Miss> {
    #[cold]
    fn wait_out(operation: &mut dyn Operation) -> Result<(), Miss> {
        let mut backoff = Backoff::new();
        while !operation.attempt(Budget::SPENT) {
            match operation.why() {
                Miss::Busy => backoff.wait(),
                settled => return Err(settled),
            }
        }
        Ok(())
    }

    if why == Miss::Busy { wait_out(operation) } else { Err(why) }
}

/// Writes over an `Option` that is empty, with no code to drop what it held.
#[inline(always)]
fn fill<T>(empty: &mut Option<T>, item: Option<T>) {
    debug_assert!(empty.is_none());
    // SAFETY: a reference is valid for writes, and to leak what it held would be safe.
    unsafe { std::ptr::write(empty, item) };
}

/// A send or a receive that may have to wait. Only a caller that may push, or pop, makes one.
struct Call<'a, F: Flavor, R>(&'a Chan<F>, &'a mut Option<F::Item>, PhantomData<R>);

impl<F: Flavor, R: Role> Call<'_, F, R> {
    #[inline(always)]
    fn once(&mut self, budget: Budget) -> bool {
        match R::SIDE {
            // SAFETY: whoever made it may push.
            Senders => unsafe { self.0.put(self.1, budget) },
            // SAFETY: whoever made it may pop.
            Receivers => unsafe { self.0.take(self.1, budget) },
        }
    }
}

impl<F: Flavor, R: Role> Operation for Call<'_, F, R> {
    #[inline(never)]
    fn attempt(&mut self, budget: Budget) -> bool {
        self.once(budget)
    }

    #[inline(always)]
    fn first_attempt(&mut self) -> bool {
        self.once(Budget::FULL)
    }

    #[inline(always)]
    fn why(&self) -> Miss {
        self.0.why(R::SIDE)
    }
}
