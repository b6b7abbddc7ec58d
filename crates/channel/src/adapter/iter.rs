//! A receiver as an iterator.

use std::fmt;
use std::iter::FusedIterator;

use crate::ReceiverHandle;

/// An iterator that calls `recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, R> {
    receiver: &'a R,
    has_ended: bool,
}

/// An iterator that owns a receiver, and calls `recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IntoIter<R> {
    receiver: R,
    has_ended: bool,
}

/// An iterator that calls `try_recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TryIter<'a, R>(&'a R);

/// An iterator that calls `try_recv` at most once for each item that was queued when it was made.
/// Dropping it leaves the rest in the channel.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Drain<'a, R> {
    receiver: &'a R,
    left: usize,
}

impl<'a, R> Iter<'a, R> {
    #[doc(hidden)]
    pub fn __new(receiver: &'a R) -> Self {
        Self { receiver, has_ended: false }
    }
}

impl<R> IntoIter<R> {
    #[doc(hidden)]
    pub fn __new(receiver: R) -> Self {
        Self { receiver, has_ended: false }
    }
}

impl<'a, R> TryIter<'a, R> {
    #[doc(hidden)]
    pub fn __new(receiver: &'a R) -> Self {
        Self(receiver)
    }
}

impl<'a, R> Drain<'a, R> {
    #[doc(hidden)]
    pub fn __new(receiver: &'a R, len: usize) -> Self {
        Self { receiver, left: len }
    }
}

/// An iterator stays ended, although an item can still be handed back to a closed channel.
#[inline]
fn next_fused<R: ReceiverHandle>(receiver: &R, has_ended: &mut bool) -> Option<R::Item> {
    let item = if *has_ended { None } else { receiver.next_blocking() };
    *has_ended = item.is_none();
    item
}

impl<R: ReceiverHandle> Iterator for Iter<'_, R> {
    type Item = R::Item;

    #[inline]
    fn next(&mut self) -> Option<R::Item> {
        next_fused(self.receiver, &mut self.has_ended)
    }
}

impl<R: ReceiverHandle> Iterator for IntoIter<R> {
    type Item = R::Item;

    #[inline]
    fn next(&mut self) -> Option<R::Item> {
        next_fused(&self.receiver, &mut self.has_ended)
    }
}

impl<R: ReceiverHandle> Iterator for TryIter<'_, R> {
    type Item = R::Item;

    #[inline]
    fn next(&mut self) -> Option<R::Item> {
        self.0.next_now()
    }
}

impl<R: ReceiverHandle> Iterator for Drain<'_, R> {
    type Item = R::Item;

    #[inline]
    fn next(&mut self) -> Option<R::Item> {
        let item = if self.left == 0 { None } else { self.receiver.next_now() };
        self.left = if item.is_some() { self.left - 1 } else { 0 };
        item
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left))
    }
}

impl<R: ReceiverHandle> FusedIterator for Iter<'_, R> {}
impl<R: ReceiverHandle> FusedIterator for IntoIter<R> {}
impl<R: ReceiverHandle> FusedIterator for Drain<'_, R> {}

impl<R: ReceiverHandle> fmt::Debug for Iter<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.receiver.describe("Iter", f)
    }
}

impl<R: ReceiverHandle> fmt::Debug for IntoIter<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.receiver.describe("IntoIter", f)
    }
}

impl<R: ReceiverHandle> fmt::Debug for TryIter<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe("TryIter", f)
    }
}

impl<R: ReceiverHandle> fmt::Debug for Drain<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.receiver.describe("Drain", f)
    }
}
