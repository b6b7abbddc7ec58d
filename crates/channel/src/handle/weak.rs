//! A sender that keeps nothing open.

use std::fmt;

use ringway_primitives::memory::Shared;

use super::SideRef;
use crate::common::WaitStrategy;
use crate::{Chan, End, Flavor, Many, Sends};

impl<F: Flavor> End<F, Many, Sends> {
    /// A handle that can become a sender again, and does not count as one meanwhile. **Wait-free.**
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(1);
    /// let weak = sender.downgrade();
    /// weak.upgrade().unwrap().send(7).unwrap();
    /// drop(sender);
    /// assert!(weak.upgrade().is_none());
    /// assert!(receiver.iter().eq([7]));
    /// ```
    #[must_use]
    pub fn downgrade(&self) -> WeakSender<F> {
        WeakSender { chan: self.chan.owner().clone(), strategy: self.strategy }
    }
}

/// A sender that does not keep its channel open. It does keep the channel's memory.
pub struct WeakSender<F: Flavor> {
    chan: Shared<Chan<F>>,
    strategy: WaitStrategy,
}

impl<F: Flavor> WeakSender<F> {
    /// A sender, unless every sender has been dropped. **Lock-free.**
    #[must_use]
    pub fn upgrade(&self) -> Option<End<F, Many, Sends>> {
        SideRef::upgrade(&self.chan).map(|chan| End::new(chan, self.strategy))
    }
}

/// The channel behind a weak sender. Like [`chan_of`](crate::chan_of), it is not a method.
pub fn chan_of_weak<F: Flavor>(weak: &WeakSender<F>) -> &Chan<F> {
    &weak.chan
}

impl<F: Flavor> Clone for WeakSender<F> {
    fn clone(&self) -> Self {
        Self { chan: self.chan.clone(), strategy: self.strategy }
    }
}

impl<F: Flavor> fmt::Debug for WeakSender<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WeakSender").finish_non_exhaustive()
    }
}
