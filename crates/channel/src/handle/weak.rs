//! A sender that keeps nothing open.

use std::fmt;

use ringway_primitives::memory::Shared;

use crate::common::WaitStrategy;
use crate::{Chan, Channel, End, Link, Many, Sends, SideRef};

impl<C: Channel> End<C, Many, Sends> {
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
    pub fn downgrade(&self) -> WeakSender<C> {
        WeakSender(Shared::clone(&self.link.queue().owner), self.link.queue().strategy)
    }
}

/// A sender that does not keep its channel open. It does keep the channel's memory.
pub struct WeakSender<C: Channel>(Shared<Chan<C::Flavor>>, WaitStrategy);

impl<C: Channel> WeakSender<C> {
    /// A sender, unless every sender has been dropped. **Lock-free.**
    #[must_use]
    pub fn upgrade(&self) -> Option<End<C, Many, Sends>> {
        SideRef::upgrade(&self.0, self.1).map(Link::Queue).map(End::new)
    }
}

/// The channel behind a weak sender. Like [`chan_of`](crate::chan_of), it is not a method.
pub fn chan_of_weak<C: Channel>(weak: &WeakSender<C>) -> &Chan<C::Flavor> {
    &weak.0
}

impl<C: Channel> Clone for WeakSender<C> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

impl<C: Channel> fmt::Debug for WeakSender<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("WeakSender { .. }")
    }
}
