//! A receiver as an iterator.

use std::fmt;
use std::iter::{Fuse, FusedIterator, Take};

use crate::{Channel, End, Flavor, Receives};

/// An iterator that calls `recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, R>(&'a R, Latch);

/// An iterator that owns a receiver, and calls `recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IntoIter<R>(R, Latch);

/// An iterator that calls `try_recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TryIter<'a, R>(pub(crate) &'a R);

/// An iterator that calls `try_recv` at most once for each item that was queued when it was made.
/// Dropping it leaves the rest in the channel.
pub type Drain<'a, R> = Take<Fuse<TryIter<'a, R>>>;

/// Whether an iterator has ended. It stays so, although an item can still be handed back to a closed channel.
struct Latch(bool);

impl Latch {
    #[inline]
    fn next<C: Channel, N>(&mut self, receiver: &End<C, N, Receives>) -> Option<C::Item> {
        let item = if self.0 { None } else { receiver.recv().ok() };
        self.0 = item.is_none();
        item
    }
}

impl<'a, C: Channel, N> IntoIterator for &'a End<C, N, Receives> {
    type Item = C::Item;
    type IntoIter = Iter<'a, End<C, N, Receives>>;

    fn into_iter(self) -> Self::IntoIter {
        Iter(self, Latch(false))
    }
}

impl<C: Channel, N> IntoIterator for End<C, N, Receives> {
    type Item = C::Item;
    type IntoIter = IntoIter<Self>;

    fn into_iter(self) -> Self::IntoIter {
        IntoIter(self, Latch(false))
    }
}

impl<C: Channel, N> Iterator for Iter<'_, End<C, N, Receives>> {
    type Item = C::Item;

    #[inline]
    fn next(&mut self) -> Option<C::Item> {
        self.1.next(self.0)
    }
}

impl<C: Channel, N> Iterator for IntoIter<End<C, N, Receives>> {
    type Item = C::Item;

    #[inline]
    fn next(&mut self) -> Option<C::Item> {
        self.1.next(&self.0)
    }
}

impl<C: Channel, N> Iterator for TryIter<'_, End<C, N, Receives>> {
    type Item = C::Item;

    #[inline]
    fn next(&mut self) -> Option<C::Item> {
        self.0.try_recv().ok()
    }
}

impl<C: Channel, N> FusedIterator for Iter<'_, End<C, N, Receives>> {}
impl<C: Channel, N> FusedIterator for IntoIter<End<C, N, Receives>> {}

impl<C: Channel, N> fmt::Debug for Iter<'_, End<C, N, Receives>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe(C::Flavor::PREFIX, "Iter", f)
    }
}

impl<C: Channel, N> fmt::Debug for IntoIter<End<C, N, Receives>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe(C::Flavor::PREFIX, "IntoIter", f)
    }
}

impl<C: Channel, N> fmt::Debug for TryIter<'_, End<C, N, Receives>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe(C::Flavor::PREFIX, "TryIter", f)
    }
}
