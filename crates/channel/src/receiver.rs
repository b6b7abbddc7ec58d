//! Receiving, for any queue. The [`receiver!`](crate::receiver) macro documents each call.

use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::mpsc::{RecvError, RecvTimeoutError, TryRecvError};
use std::time::{Duration, Instant};

use ringway_primitives::Patience;
use ringway_primitives::sync::Arc;

use crate::Outlet;
use crate::common::WaitStrategy;
use crate::shared::Shared;
use crate::signals::{Side, Signals};
use crate::wait::{Handle, Place, block, deadline_after, suspend};

/// The receiving handle of a channel on the queue end `O`.
pub struct Receiver<O: Outlet> {
    outlet: ManuallyDrop<O>,
    shared: Arc<Shared<O>>,
    strategy: WaitStrategy,
    /// Where the receiver waits as a stream, which has no future to keep its place.
    stream: Place,
}

#[allow(missing_docs, reason = "documented on the public wrappers")]
impl<T, O: Outlet<Item = T>> Receiver<O> {
    pub(crate) fn new(outlet: O, shared: Arc<Shared<O>>) -> Self {
        let (strategy, stream) = Default::default();
        Self { outlet: ManuallyDrop::new(outlet), shared, strategy, stream }
    }

    #[inline(always)]
    pub fn try_recv(&self) -> Result<T, TryRecvError> {
        Ok(self.attempt(Patience::Exact).ok_or(TryRecvError::Empty)??)
    }

    #[inline(always)]
    pub fn recv(&self) -> Result<T, RecvError> {
        self.recv_until(|| None).map_err(|_| RecvError)
    }

    #[inline]
    pub fn recv_timeout(&self, timeout: Duration) -> Result<T, RecvTimeoutError> {
        self.recv_until(|| deadline_after(timeout))
    }

    #[inline]
    pub fn recv_deadline(&self, deadline: Instant) -> Result<T, RecvTimeoutError> {
        self.recv_until(|| Some(deadline))
    }

    pub fn recv_batch(&self, items: &mut Vec<T>, max: usize) -> Result<usize, RecvError> {
        if max == 0 {
            return Ok(0);
        }
        let mut take = || {
            let count = self.outlet.pop_batch(items, max);
            (count > 0).then(|| self.announce(count)).map(|()| count)
        };
        let mut attempt = |_| take().map(Ok).or_else(|| self.take_last(&mut take));
        let outcome = attempt(Patience::Exact).or_else(|| block(self, None, attempt));
        outcome.expect("there is no deadline")
    }

    #[inline]
    pub fn recv_async(
        this: impl Deref<Target = Self>,
    ) -> impl Future<Output = Result<T, RecvError>> {
        suspend(this, Self::attempt)
    }

    #[cfg(feature = "stream")]
    pub fn poll_next(&mut self, waker: &std::task::Waker) -> std::task::Poll<Option<T>> {
        let sleeper = || crate::sleeper::Sleeper::Stream(waker.clone());
        let mut place = std::mem::take(&mut self.stream);
        let poll = place.poll(self, sleeper, |patience| self.attempt(patience));
        self.stream = place;
        poll.map(Result::ok)
    }

    pub fn end(&self) -> &O {
        &self.outlet
    }

    #[inline]
    pub fn is_disconnected(&self) -> bool {
        self.signals().is_gone(Side::Senders)
    }

    pub fn same_channel(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }

    pub fn set_wait_strategy(&mut self, strategy: WaitStrategy) {
        self.strategy = strategy;
    }

    #[inline(always)]
    fn recv_until(
        &self,
        deadline: impl FnOnce() -> Option<Instant>,
    ) -> Result<T, RecvTimeoutError> {
        if let Some(value) = self.take(Patience::Try) {
            return Ok(value);
        }
        let outcome = block(self, deadline(), |patience| self.attempt(patience));
        Ok(outcome.ok_or(RecvTimeoutError::Timeout)??)
    }

    /// An item, the news that there will be no more, or `None` if the channel is merely empty.
    #[inline(always)]
    fn attempt(&self, patience: Patience) -> Option<Result<T, RecvError>> {
        match self.take(patience) {
            Some(value) => Some(Ok(value)),
            None => self.take_last(|| self.take(Patience::Exact)),
        }
    }

    /// If the senders have gone, looks once more: they may have sent since the queue seemed empty.
    #[inline]
    fn take_last<R>(&self, take: impl FnOnce() -> Option<R>) -> Option<Result<R, RecvError>> {
        self.is_disconnected().then(|| take().ok_or(RecvError))
    }

    #[inline(always)]
    fn take(&self, patience: Patience) -> Option<T> {
        let popped = self.outlet.pop(patience);
        if popped.is_some() {
            self.announce(1);
        }
        popped
    }

    /// Tells the senders of `count` free slots.
    #[inline(always)]
    fn announce(&self, count: usize) {
        let signals = self.signals();
        if O::BOUNDED && signals.flags_after_change(O::WRITES_SEQ_CST) & Side::Senders.asleep() != 0
        {
            signals.wake(Side::Senders, count);
        }
    }
}

impl<O: Outlet> Handle for Receiver<O> {
    const SIDE: Side = Side::Receivers;

    #[inline(always)]
    fn signals(&self) -> &Signals {
        &self.shared.signals
    }

    fn strategy(&self) -> WaitStrategy {
        self.strategy
    }
}

impl<O: Outlet + Clone> Clone for Receiver<O> {
    fn clone(&self) -> Self {
        let outlet = O::clone(&self.outlet);
        let mut receiver = Self::new(outlet, Shared::share(&self.shared, Side::Receivers));
        receiver.strategy = self.strategy;
        receiver
    }
}

impl<O: Outlet> Drop for Receiver<O> {
    fn drop(&mut self) {
        std::mem::take(&mut self.stream).give_up(self);
        // SAFETY: the field is not used again.
        self.shared.drop_receiver(unsafe { ManuallyDrop::take(&mut self.outlet) });
    }
}

// No user code runs while a lock or a `RefCell` is held.
impl<O: Outlet> UnwindSafe for Receiver<O> {}
impl<O: Outlet> RefUnwindSafe for Receiver<O> {}
impl<O: Outlet> Unpin for Receiver<O> {}
