//! A receiver as an iterator.

use std::fmt;
use std::iter::FusedIterator;

use crate::{End, Flavor, Receives};

impl<F: Flavor, N> End<F, N, Receives> {
    /// An iterator that **blocks** for each item, and ends when the channel is closed and empty.
    pub fn iter(&self) -> Iter<'_, F, N> {
        Iter(self)
    }

    /// An iterator that ends as soon as the channel is empty. It does not block.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send(1).unwrap();
    /// assert!(receiver.try_iter().eq([1]));
    /// ```
    pub fn try_iter(&self) -> TryIter<'_, F, N> {
        TryIter(self)
    }
}

/// An iterator that calls `recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, F: Flavor, N>(&'a End<F, N, Receives>);

/// An iterator that calls `try_recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TryIter<'a, F: Flavor, N>(&'a End<F, N, Receives>);

/// An iterator that owns a receiver, and calls `recv` until that fails.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IntoIter<F: Flavor, N>(End<F, N, Receives>);

impl<F: Flavor, N> Iterator for Iter<'_, F, N> {
    type Item = F::Item;

    #[inline]
    fn next(&mut self) -> Option<F::Item> {
        self.0.recv().ok()
    }
}

impl<F: Flavor, N> Iterator for TryIter<'_, F, N> {
    type Item = F::Item;

    #[inline]
    fn next(&mut self) -> Option<F::Item> {
        self.0.try_recv().ok()
    }
}

impl<F: Flavor, N> Iterator for IntoIter<F, N> {
    type Item = F::Item;

    #[inline]
    fn next(&mut self) -> Option<F::Item> {
        self.0.recv().ok()
    }
}

impl<F: Flavor, N> FusedIterator for Iter<'_, F, N> {}
impl<F: Flavor, N> FusedIterator for IntoIter<F, N> {}

impl<'a, F: Flavor, N> IntoIterator for &'a End<F, N, Receives> {
    type Item = F::Item;
    type IntoIter = Iter<'a, F, N>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<F: Flavor, N> IntoIterator for End<F, N, Receives> {
    type Item = F::Item;
    type IntoIter = IntoIter<F, N>;

    fn into_iter(self) -> Self::IntoIter {
        IntoIter(self)
    }
}

impl<F: Flavor, N> fmt::Debug for Iter<'_, F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(F::PREFIX)?;
        f.debug_tuple("Iter").field(&self.0).finish()
    }
}

impl<F: Flavor, N> fmt::Debug for TryIter<'_, F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(F::PREFIX)?;
        f.debug_tuple("TryIter").field(&self.0).finish()
    }
}

impl<F: Flavor, N> fmt::Debug for IntoIter<F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(F::PREFIX)?;
        f.debug_tuple("IntoIter").field(&self.0).finish()
    }
}
