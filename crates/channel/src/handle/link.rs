//! What a handle is joined to, and the steps that all its calls are made of.
//!
//! A handle that is alone on its side is not `Sync`, and its futures borrow its link exclusively. So only one
//! thread at a time makes these calls on such a side, which each `unsafe` here relies on.

use std::collections::VecDeque;
use std::sync::mpsc::RecvError;
use std::task::{Poll, Waker};

use ringway_primitives::pause::Budget;
use ringway_primitives::{Miss, cold_path};

use crate::Side::{Receivers, Senders};
use crate::channel::Item;
use crate::wait::{Limit, Operation, Outcome, attempt};
use crate::{Channel, Flavor, Receives, Role, Sends, SideRef, Wait};

/// What a handle on side `R` sends to, or receives from.
pub enum Link<C: Channel, R: Role> {
    /// A channel that has senders.
    Queue(SideRef<C::Flavor, R>),
    /// One that has none.
    Timer(C::Timer),
}

impl<C: Channel, R: Role> Link<C, R> {
    /// Whether to skip the common case. A debug build has a copy on the stack for each call that an item goes
    /// through by value, and the rest of a call keeps it in one `Option`.
    pub(crate) const IS_SLOW: bool = cfg!(debug_assertions) && size_of::<C::Item>() > 1024;

    /// Its channel, unless that is a timer.
    pub fn side(&self) -> Option<&SideRef<C::Flavor, R>> {
        if let Self::Queue(side) = self { Some(side) } else { None }
    }

    /// Its channel, which must not be a timer. No sender's is.
    pub fn queue(&self) -> &SideRef<C::Flavor, R> {
        self.side().expect("a timer has no queue")
    }

    /// Its channel, unless that is a timer, or the call `waits` and may have to step aside.
    #[inline(always)]
    fn in_turn(&self, waits: bool) -> Option<&SideRef<C::Flavor, R>> {
        self.side().filter(|side| !waits || side.may_overtake(R::SIDE))
    }

    /// Tries once, unless it would have to step aside.
    pub(crate) fn attempt(&self, item: Item<C>) -> bool {
        // SAFETY: see the module's comment.
        self.in_turn(true)
            .is_some_and(|side| attempt(&mut unsafe { side.call::<R>(item) }, Budget::FULL))
    }

    /// A thread's call, once its common case has failed. A `try_` call that fails most often ends here.
    #[inline(always)]
    fn finish(&self, item: Item<C>, limit: &Limit) -> Outcome {
        if let Some(side) = self.side().filter(|_| !limit.waits()) {
            // SAFETY: see the module's comment.
            if unsafe { side.call::<R>(item) }.attempt(Budget::FULL) {
                return Ok(());
            } else if let miss @ (Miss::WouldBlock | Miss::Closed) = side.why(R::SIDE) {
                return Err(miss);
            }
        }
        self.block(item, limit)
    }

    /// Blocks until the item has changed hands, or the call has to stop.
    #[inline(never)]
    pub(crate) fn block(&self, item: Item<C>, limit: &Limit) -> Outcome {
        C::block(self, item, limit).unwrap_or_else(|| {
            if limit.waits() && self.attempt(item) {
                return Ok(());
            }
            // SAFETY: see the module's comment.
            self.queue().block(&mut unsafe { self.queue().call::<R>(item) }, limit)
        })
    }

    /// Carries a task's call on, like [`Channel::poll`].
    #[inline(always)]
    pub(crate) fn poll(&self, wait: &mut Wait<C>, item: Item<C>, waker: &Waker) -> Poll<bool> {
        if let Some(poll) = C::poll(self, wait, item, waker) {
            return poll;
        }
        let control = &self.queue().control;
        // SAFETY: see the module's comment.
        let call = &mut unsafe { self.queue().call::<R>(item) };
        wait.0.poll(control.waiters(R::SIDE), &control.task_spin, waker, call)
    }

    /// Stops waiting. A send gets its item back, and a receive passes on any wake or item that has come.
    pub(crate) fn cancel(&self, wait: &mut Wait<C>, item: Item<C>) {
        C::cancel(self, wait, item);
        self.side().into_iter().for_each(|side| wait.0.leave(side.control.waiters(R::SIDE)));
    }
}

impl<T, C: Channel<Item = T>> Link<C, Sends> {
    /// The common case of a send. It may fail for any reason.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fast_send(&self, value: T, waits: bool) -> Result<(), T> {
        let Some(side) = self.in_turn(waits) else { return Err(value) };
        // SAFETY: see the module's comment.
        unsafe { side.flavor.fast_push(value) }?;
        side.announce(Senders, 1);
        Ok(())
    }

    /// A thread's send, with the errors for a channel that stays full and for one that is closed. The limit
    /// is a closure so that each kind of call is compiled for its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn send<E, F: From<E>>(
        &self,
        value: T,
        limit: impl Fn() -> Limit,
        errors: (impl Fn(T) -> E, impl Fn(T) -> E),
    ) -> Result<(), F> {
        if Self::IS_SLOW {
            return self.send_slowly(value, limit, errors);
        }
        let Err(value) = self.fast_send(value, limit().waits()) else { return Ok(()) };
        cold_path();
        self.send_slowly(value, limit, errors)
    }

    #[inline(never)]
    fn send_slowly<E, F: From<E>>(
        &self,
        value: T,
        limit: impl Fn() -> Limit,
        (full, closed): (impl Fn(T) -> E, impl Fn(T) -> E),
    ) -> Result<(), F> {
        let mut item = Some(value);
        let is_closed = self.finish(&mut item, &limit()) == Err(Miss::Closed);
        item.map_or(Ok(()), |value| Err(if is_closed { closed(value) } else { full(value) }.into()))
    }

    /// An attempt on the front of `items`, which returns how many it sent. It may leave all to single sends.
    pub(crate) fn send_run(&self, items: &mut VecDeque<T>) -> usize {
        let Some(side) = self.in_turn(true) else { return 0 };
        // SAFETY: see the module's comment.
        let count = unsafe { side.flavor.try_push_batch(items, Budget::FULL) };
        side.announce(Senders, count);
        count
    }
}

impl<T, C: Channel<Item = T>> Link<C, Receives> {
    /// The common case of a receive. It may fail for any reason.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fast_recv(&self) -> Option<T> {
        // SAFETY: see the module's comment.
        unsafe { self.in_turn(true)?.fast_pop(Some, || None) }
    }

    /// A thread's receive, like [`send`](Link::send).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn recv<E: From<F>, F>(
        &self,
        limit: impl Fn() -> Limit + Copy,
        errors: impl Fn() -> [F; 2] + Copy,
    ) -> Result<T, E> {
        let rest = move || self.recv_slowly(limit, errors);
        let Some(side) = self.in_turn(limit().waits()) else { return rest() };
        // SAFETY: see the module's comment.
        unsafe { side.fast_pop(Ok, rest) }
    }

    #[cold]
    #[inline(never)]
    fn recv_slowly<E: From<F>, F>(
        &self,
        limit: impl Fn() -> Limit,
        errors: impl Fn() -> [F; 2],
    ) -> Result<T, E> {
        let (mut item, [empty, closed]) = (None, errors());
        let is_closed = self.finish(&mut item, &limit()) == Err(Miss::Closed);
        item.ok_or(if is_closed { closed } else { empty }.into())
    }

    /// An attempt to append up to `max` items, which returns how many. It may leave all to single receives.
    pub(crate) fn recv_run(&self, items: &mut Vec<T>, max: usize) -> usize {
        let Some(side) = self.in_turn(true).filter(|_| max > 0) else { return 0 };
        // SAFETY: see the module's comment.
        let count = unsafe { side.flavor.try_pop_batch(items, max, Budget::FULL) };
        side.announce(Receivers, count);
        count
    }

    /// Appends the item that a batch has waited for, and what has come behind it.
    pub(crate) fn finish_batch(
        &self,
        first: Item<C>,
        items: &mut Vec<T>,
        max: usize,
    ) -> Result<usize, C::RecvError> {
        items.push(first.take().ok_or(RecvError)?);
        Ok(1 + self.recv_run(items, max - 1))
    }
}
