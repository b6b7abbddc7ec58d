//! Sending, for any queue. The [`sender!`](crate::sender) macro documents each call.

use std::collections::VecDeque;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::mpsc::{SendError, TrySendError};
use std::time::{Duration, Instant};

use ringway_primitives::Patience;
use ringway_primitives::sync::Arc;

use crate::common::{SendTimeoutError, WaitStrategy};
use crate::shared::Shared;
use crate::signals::{Side, Signals};
use crate::wait::{Handle, block, deadline_after, suspend};
use crate::{Inlet, Outlet};

/// The sending handle of a channel on the queue ends `I` and `O`.
pub struct Sender<I: Inlet, O: Outlet> {
    inlet: I,
    shared: Arc<Shared<O>>,
    strategy: WaitStrategy,
}

#[allow(missing_docs, reason = "documented on the public wrappers")]
impl<T, I: Inlet<Item = T>, O: Outlet> Sender<I, O> {
    pub(crate) fn new(inlet: I, shared: Arc<Shared<O>>) -> Self {
        Self { inlet, shared, strategy: WaitStrategy::default() }
    }

    #[inline(always)]
    pub fn try_send(&self, value: T) -> Result<(), TrySendError<T>> {
        self.attempt(value, Patience::Exact)
    }

    #[inline(always)]
    pub fn send(&self, value: T) -> Result<(), SendError<T>> {
        self.send_until(value, || None).map_err(|error| SendError(error.into_inner()))
    }

    #[inline]
    pub fn send_timeout(&self, value: T, timeout: Duration) -> Result<(), SendTimeoutError<T>> {
        self.send_until(value, || deadline_after(timeout))
    }

    #[inline]
    pub fn send_deadline(&self, value: T, deadline: Instant) -> Result<(), SendTimeoutError<T>> {
        self.send_until(value, || Some(deadline))
    }

    pub fn send_batch(&self, items: &mut VecDeque<T>) -> Result<usize, SendError<()>> {
        let total = items.len();
        while !items.is_empty() {
            let mut attempt = |_| match self.inlet.push_batch(items, || !self.is_disconnected()) {
                0 => self.is_disconnected().then_some(Err(SendError(()))),
                count => Some(Ok(count)),
            };
            let outcome = attempt(Patience::Exact).or_else(|| block(self, None, attempt));
            self.announce(outcome.expect("there is no deadline")?);
        }
        Ok(total)
    }

    #[inline]
    pub fn send_async(
        this: impl Deref<Target = Self>,
        value: T,
    ) -> impl Future<Output = Result<(), SendError<T>>> {
        let mut unsent = Some(value);
        suspend(this, move |sender, patience| sender.retry(&mut unsent, patience))
    }

    pub fn end(&self) -> &I {
        &self.inlet
    }

    #[inline(always)]
    pub fn is_disconnected(&self) -> bool {
        self.signals().is_gone(Side::Receivers)
    }

    pub fn same_channel(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }

    pub fn set_wait_strategy(&mut self, strategy: WaitStrategy) {
        self.strategy = strategy;
    }

    #[inline(always)]
    fn send_until(
        &self,
        value: T,
        deadline: impl FnOnce() -> Option<Instant>,
    ) -> Result<(), SendTimeoutError<T>> {
        match self.attempt(value, Patience::Try) {
            Ok(()) => Ok(()),
            Err(refused) => self.wait_to_send(into_inner(refused), deadline()),
        }
    }

    #[cold]
    fn wait_to_send(&self, value: T, deadline: Option<Instant>) -> Result<(), SendTimeoutError<T>> {
        let mut unsent = Some(value);
        match block(self, deadline, |patience| self.retry(&mut unsent, patience)) {
            Some(outcome) => Ok(outcome?),
            None => {
                Err(SendTimeoutError::Timeout(unsent.expect("a full channel returns the item")))
            }
        }
    }

    /// An attempt that puts the item back in `unsent` if the channel is full.
    #[inline(always)]
    fn retry(
        &self,
        unsent: &mut Option<T>,
        patience: Patience,
    ) -> Option<Result<(), SendError<T>>> {
        match self.attempt(unsent.take()?, patience) {
            Ok(()) => Some(Ok(())),
            Err(TrySendError::Disconnected(value)) => Some(Err(SendError(value))),
            Err(TrySendError::Full(value)) => {
                *unsent = Some(value);
                None
            }
        }
    }

    #[inline(always)]
    fn attempt(&self, value: T, patience: Patience) -> Result<(), TrySendError<T>> {
        match self.inlet.push(value, patience, || !self.is_disconnected()) {
            Ok(()) => {
                self.announce(1);
                Ok(())
            }
            Err(value) if self.is_disconnected() => Err(TrySendError::Disconnected(value)),
            Err(value) => Err(TrySendError::Full(value)),
        }
    }

    /// Tells the receivers of `count` new items, or drops the items if the receivers have just gone.
    #[inline(always)]
    fn announce(&self, count: usize) {
        let flags = self.signals().flags_after_change(I::WRITES_SEQ_CST);
        if flags & Side::Receivers.gone() != 0 {
            self.shared.discard_items();
        } else if flags & Side::Receivers.asleep() != 0 {
            self.signals().wake(Side::Receivers, count);
        }
    }
}

#[inline(always)]
fn into_inner<T>(error: TrySendError<T>) -> T {
    let (TrySendError::Full(value) | TrySendError::Disconnected(value)) = error;
    value
}

impl<I: Inlet, O: Outlet> Handle for Sender<I, O> {
    const SIDE: Side = Side::Senders;

    #[inline(always)]
    fn signals(&self) -> &Signals {
        &self.shared.signals
    }

    fn strategy(&self) -> WaitStrategy {
        self.strategy
    }
}

impl<I: Inlet + Clone, O: Outlet> Clone for Sender<I, O> {
    fn clone(&self) -> Self {
        let inlet = self.inlet.clone();
        Self { inlet, shared: Shared::share(&self.shared, Side::Senders), strategy: self.strategy }
    }
}

impl<I: Inlet, O: Outlet> Drop for Sender<I, O> {
    fn drop(&mut self) {
        self.shared.drop_sender();
    }
}

// No user code runs while a lock or a `RefCell` is held.
impl<I: Inlet, O: Outlet> UnwindSafe for Sender<I, O> {}
impl<I: Inlet, O: Outlet> RefUnwindSafe for Sender<I, O> {}
