//! A sender's calls for threads.
//!
//! The item stays in one `Option` from the first attempt to the last, so that a large one is not
//! copied down the stack. A sender that is alone on its side is not `Sync`, which is what each
//! `unsafe` here relies on.

use std::collections::VecDeque;
use std::sync::mpsc::{SendError, TrySendError};
use std::time::{Duration, Instant};

use ringway_primitives::pause::Budget;
use ringway_primitives::{Miss, cold_path, retry_while_busy};

use crate::common::SendTimeoutError;
use crate::wait::{Stop, deadline_after};
use crate::{End, Flavor, Sends};

impl<T, F: Flavor<Item = T>, N> End<F, N, Sends> {
    /// Sends an item. It **blocks** while the channel is full.
    ///
    /// It hands the item back if the channel is closed. No send drops any item, and one that finds room
    /// and nobody waiting adds no lock or system call to the queue's `push`.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(1);
    /// std::thread::spawn(move || (1..=10).try_for_each(|item| sender.send(item)));
    /// assert_eq!(receiver.iter().sum::<i32>(), 55);
    /// ```
    #[inline]
    pub fn send(&self, value: T) -> Result<(), SendError<T>> {
        let mut item = Some(value);
        if self.chan.admits::<Sends>() && self.put(&mut item, Budget::FULL) {
            return Ok(());
        }
        // Moved, so that the fast path need not keep it in memory.
        cold_path();
        let mut item = item;
        let _ = self.wait_to_put(&mut item, None);
        item.map_or(Ok(()), |value| Err(SendError(value)))
    }

    /// Sends an item, or hands it back if the channel is full or closed.
    ///
    /// The answer is exact. The call does not block, and has the progress guarantee of the queue's
    /// `push` unless it has a receiver to wake. It may take room that a waiting sender is owed.
    ///
    /// ```
    /// use ringway_mpmc::channel::{TrySendError, bounded};
    ///
    /// let (sender, _receiver) = bounded(1);
    /// assert_eq!([sender.try_send(1), sender.try_send(2)], [Ok(()), Err(TrySendError::Full(2))]);
    /// ```
    #[inline]
    pub fn try_send(&self, value: T) -> Result<(), TrySendError<T>> {
        let mut item = Some(value);
        if self.put(&mut item, Budget::FULL) {
            return Ok(());
        }
        cold_path();
        let mut item = item;
        let attempt = || self.put(&mut item, Budget::SPENT).then_some(());
        let is_closed = retry_while_busy(|| self.chan.why::<Sends>(), attempt) == Err(Miss::Closed);
        let error = if is_closed { TrySendError::Disconnected } else { TrySendError::Full };
        item.map_or(Ok(()), |value| Err(error(value)))
    }

    /// Like [`send`](Self::send), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once, unless an earlier waiter is owed its turn. A timeout too long
    /// to represent is no limit.
    #[inline]
    pub fn send_timeout(&self, value: T, timeout: Duration) -> Result<(), SendTimeoutError<T>> {
        self.send_until(&mut Some(value), || deadline_after(timeout))
    }

    /// Like [`send`](Self::send), but **blocks** no later than `deadline`.
    #[inline]
    pub fn send_deadline(&self, value: T, deadline: Instant) -> Result<(), SendTimeoutError<T>> {
        self.send_until(&mut Some(value), || Some(deadline))
    }

    /// Sends all of `items`, in order, and returns how many. It **blocks** whenever the channel is
    /// full, and other senders' items may come between.
    ///
    /// If the channel is closed first, the items not yet sent stay in `items`.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// assert_eq!(sender.send_batch(&mut [1, 2, 3].into()), Ok(3));
    /// assert_eq!(receiver.len(), 3);
    /// ```
    pub fn send_batch(&self, items: &mut VecDeque<T>) -> Result<usize, SendError<()>> {
        let (chan, total) = (&*self.chan, items.len());
        while !items.is_empty() {
            // SAFETY: see the module's comment.
            let mut attempt = |budget| unsafe { chan.put_batch(items, budget) } > 0;
            if !(chan.admits::<Sends>() && attempt(Budget::FULL)) {
                self.style.block::<F, Sends>(chan, None, attempt).map_err(|_| SendError(()))?;
            }
        }
        Ok(total)
    }

    #[inline]
    fn send_until(
        &self,
        item: &mut Option<T>,
        deadline: impl FnOnce() -> Option<Instant>,
    ) -> Result<(), SendTimeoutError<T>> {
        if self.chan.admits::<Sends>() && self.put(item, Budget::FULL) {
            return Ok(());
        }
        let error = match self.wait_to_put(item, deadline()) {
            Err(Stop::Timeout) => SendTimeoutError::Timeout,
            _ => SendTimeoutError::Disconnected,
        };
        item.take().map_or(Ok(()), |value| Err(error(value)))
    }

    #[cold]
    fn wait_to_put(&self, item: &mut Option<T>, deadline: Option<Instant>) -> Result<(), Stop> {
        self.style.block::<F, Sends>(&self.chan, deadline, |budget| self.put(item, budget))
    }

    #[inline(always)]
    fn put(&self, item: &mut Option<T>, budget: Budget) -> bool {
        // SAFETY: see the module's comment.
        unsafe { self.chan.put(item, budget) }
    }
}
