//! A receiver's calls for threads.
//!
//! A receiver that is alone on its side is not `Sync`, which is what each `unsafe` here relies on.

use std::sync::mpsc::{RecvError, RecvTimeoutError, TryRecvError};
use std::time::{Duration, Instant};

use ringway_primitives::pause::Budget;
use ringway_primitives::{Miss, retry_while_busy};

use crate::wait::{Stop, deadline_after};
use crate::{End, Flavor, Receives};

impl<T, F: Flavor<Item = T>, N> End<F, N, Receives> {
    /// Receives the oldest item. It **blocks** while the channel is empty.
    ///
    /// It fails once the channel is closed and no item is left.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send("last words").unwrap();
    /// drop(sender);
    /// assert_eq!(receiver.recv(), Ok("last words"));
    /// assert!(receiver.recv().is_err());
    /// ```
    #[inline]
    pub fn recv(&self) -> Result<T, RecvError> {
        if let Some(item) = self.take_in_turn() {
            return Ok(item);
        }
        let mut item = None;
        let _ = self.wait_to_take(&mut item, None);
        item.ok_or(RecvError)
    }

    /// Receives the oldest item, or says that the channel is empty, or closed and empty.
    ///
    /// The answer is exact. The call does not block, and has the progress guarantee of the queue's
    /// `pop` unless it has a sender to wake. It may take an item that a waiting receiver is owed.
    ///
    /// ```
    /// use ringway_mpmc::channel::{TryRecvError, bounded};
    ///
    /// let (_sender, receiver) = bounded::<u8>(1);
    /// assert_eq!(receiver.try_recv(), Err(TryRecvError::Empty));
    /// ```
    #[inline]
    pub fn try_recv(&self) -> Result<T, TryRecvError> {
        if let Some(item) = self.take(Budget::FULL) {
            return Ok(item);
        }
        let why = move || self.chan.why::<Receives>();
        retry_while_busy(why, move || self.take(Budget::SPENT)).map_err(|miss| match miss {
            Miss::Closed => TryRecvError::Disconnected,
            _ => TryRecvError::Empty,
        })
    }

    /// Like [`recv`](Self::recv), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once, unless an earlier waiter is owed its turn. A timeout too long
    /// to represent is no limit.
    #[inline]
    pub fn recv_timeout(&self, timeout: Duration) -> Result<T, RecvTimeoutError> {
        self.recv_until(|| deadline_after(timeout))
    }

    /// Like [`recv`](Self::recv), but **blocks** no later than `deadline`.
    #[inline]
    pub fn recv_deadline(&self, deadline: Instant) -> Result<T, RecvTimeoutError> {
        self.recv_until(|| Some(deadline))
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many.
    ///
    /// It **blocks** until there is at least one, unless `max` is 0, and fails as
    /// [`recv`](Self::recv) does.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send_batch(&mut [1, 2, 3].into()).unwrap();
    /// let mut items = Vec::new();
    /// assert_eq!(receiver.recv_batch(&mut items, 2), Ok(2));
    /// ```
    pub fn recv_batch(&self, items: &mut Vec<T>, max: usize) -> Result<usize, RecvError> {
        let (chan, before) = (&*self.chan, items.len());
        // SAFETY: see the module's comment.
        let mut attempt = |budget| unsafe { chan.take_batch(items, max, budget) } > 0;
        if max > 0 && !(chan.admits::<Receives>() && attempt(Budget::FULL)) {
            self.style.block::<F, Receives>(chan, None, attempt).map_err(|_| RecvError)?;
        }
        Ok(items.len() - before)
    }

    #[inline]
    fn recv_until(
        &self,
        deadline: impl FnOnce() -> Option<Instant>,
    ) -> Result<T, RecvTimeoutError> {
        if let Some(item) = self.take_in_turn() {
            return Ok(item);
        }
        let mut item = None;
        let error = match self.wait_to_take(&mut item, deadline()) {
            Err(Stop::Timeout) => RecvTimeoutError::Timeout,
            _ => RecvTimeoutError::Disconnected,
        };
        item.ok_or(error)
    }

    #[cold]
    fn wait_to_take(&self, item: &mut Option<T>, deadline: Option<Instant>) -> Result<(), Stop> {
        self.style.block::<F, Receives>(&self.chan, deadline, |budget| {
            *item = self.take(budget);
            item.is_some()
        })
    }

    #[inline(always)]
    fn take_in_turn(&self) -> Option<T> {
        if self.chan.admits::<Receives>() { self.take(Budget::FULL) } else { None }
    }

    #[inline(always)]
    fn take(&self, budget: Budget) -> Option<T> {
        // SAFETY: see the module's comment.
        unsafe { self.chan.take(budget) }
    }
}
