//! A receiver as an iterator.

use std::fmt;
use std::iter::FusedIterator;

use crate::Receiver;

impl<T> Receiver<T> {
    /// An iterator that **blocks** for each item, and ends when the channel is closed and empty.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { receiver: self, has_ended: false }
    }

    /// An iterator that ends as soon as the channel is empty. It does not block.
    pub fn try_iter(&self) -> TryIter<'_, T> {
        TryIter(self)
    }

    /// An iterator stays ended, although a dropped future may still hand a rendezvous an item back.
    #[inline]
    fn recv_fused(&self, has_ended: &mut bool) -> Option<T> {
        let item = if *has_ended { None } else { self.recv().ok() };
        *has_ended = item.is_none();
        item
    }
}

impl<'a, T> IntoIterator for &'a Receiver<T> {
    type Item = T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T> IntoIterator for Receiver<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        IntoIter { receiver: self, has_ended: false }
    }
}

/// An iterator that calls [`Receiver::recv`] until that fails.
pub struct Iter<'a, T> {
    receiver: &'a Receiver<T>,
    has_ended: bool,
}

impl<T> Iterator for Iter<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.receiver.recv_fused(&mut self.has_ended)
    }
}

impl<T> FusedIterator for Iter<'_, T> {}

impl<T> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("Iter { .. }")
    }
}

/// An iterator that calls [`Receiver::try_recv`] until that fails.
pub struct TryIter<'a, T>(&'a Receiver<T>);

impl<T> Iterator for TryIter<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.0.try_recv().ok()
    }
}

impl<T> fmt::Debug for TryIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("TryIter { .. }")
    }
}

/// An iterator that owns a receiver, and calls [`Receiver::recv`] until that fails.
pub struct IntoIter<T> {
    receiver: Receiver<T>,
    has_ended: bool,
}

impl<T> Iterator for IntoIter<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.receiver.recv_fused(&mut self.has_ended)
    }
}

impl<T> FusedIterator for IntoIter<T> {}

impl<T> fmt::Debug for IntoIter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("IntoIter { .. }")
    }
}
