//! Room that has been reserved. Each permit stands for room that its maker took, and uses it or gives
//! it back.

use std::iter::FusedIterator;
use std::{fmt, mem};

use crate::Sender;

/// Room for one item, from [`reserve`](Sender::reserve). Dropping it gives the room back.
///
/// It has no place in the order of items until it is used, so it holds up no other sender's.
pub struct Permit<'a, T>(pub(crate) &'a Sender<T>);

impl<T> Permit<'_, T> {
    /// Sends `value`, even if the channel has been closed since. **Lock-free**, unless it has the
    /// receiver to wake.
    ///
    /// If the receiver is gone, the item is dropped with the channel's last handle.
    #[inline]
    pub fn send(self, value: T) {
        let sender = self.0;
        mem::forget(self);
        sender.send_reserved(value);
    }
}

impl<T> Drop for Permit<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.0.reserver().give_back(1);
    }
}

/// The permits of [`reserve_many`](Sender::reserve_many). Dropping it gives back those that are left.
pub struct PermitIterator<'a, T> {
    pub(crate) sender: &'a Sender<T>,
    pub(crate) left: usize,
}

impl<'a, T> Iterator for PermitIterator<'a, T> {
    type Item = Permit<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Permit<'a, T>> {
        self.left = self.left.checked_sub(1)?;
        Some(Permit(self.sender))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<T> ExactSizeIterator for PermitIterator<'_, T> {}
impl<T> FusedIterator for PermitIterator<'_, T> {}

impl<T> Drop for PermitIterator<'_, T> {
    fn drop(&mut self) {
        if self.left > 0 {
            self.sender.reserver().give_back(self.left);
        }
    }
}

/// A [`Permit`] that owns its sender, from [`reserve_owned`](Sender::reserve_owned).
pub struct OwnedPermit<T>(Option<Sender<T>>);

const HAS_SENDER: &str = "only a call that consumes the permit takes its sender";

impl<T> OwnedPermit<T> {
    #[inline]
    pub(crate) fn new(sender: Sender<T>) -> Self {
        Self(Some(sender))
    }

    /// Sends `value` as [`Permit::send`] does, and returns the sender.
    #[inline]
    pub fn send(mut self, value: T) -> Sender<T> {
        let sender = self.0.take().expect(HAS_SENDER);
        sender.send_reserved(value);
        sender
    }

    /// Gives the room back, and returns the sender. **Wait-free**, unless it has waiters to wake.
    pub fn release(mut self) -> Sender<T> {
        let sender = self.0.take().expect(HAS_SENDER);
        sender.reserver().give_back(1);
        sender
    }

    /// Whether the two permits belong to the same channel. **Wait-free.**
    pub fn same_channel(&self, other: &Self) -> bool {
        self.same_channel_as_sender(other.0.as_ref().expect(HAS_SENDER))
    }

    /// Whether the permit belongs to the channel of `sender`. **Wait-free.**
    pub fn same_channel_as_sender(&self, sender: &Sender<T>) -> bool {
        self.0.as_ref().expect(HAS_SENDER).same_channel(sender)
    }
}

impl<T> Drop for OwnedPermit<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(sender) = &self.0 {
            sender.reserver().give_back(1);
        }
    }
}

impl<T> fmt::Debug for Permit<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Permit").finish_non_exhaustive()
    }
}

impl<T> fmt::Debug for PermitIterator<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PermitIterator").field("len", &self.left).finish_non_exhaustive()
    }
}

impl<T> fmt::Debug for OwnedPermit<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedPermit").finish_non_exhaustive()
    }
}
