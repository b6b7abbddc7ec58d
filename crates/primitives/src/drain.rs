//! Emptying a queue that nobody else is using.

use core::fmt;
use core::iter::FusedIterator;

/// Drops items until `pop` has no more. If one of them panics, the rest are still dropped.
pub fn drop_all<T>(pop: impl FnMut() -> Option<T>) {
    struct Rest<T, F: FnMut() -> Option<T>>(Option<F>);

    impl<T, F: FnMut() -> Option<T>> Rest<T, F> {
        fn run(&mut self) {
            while self.0.as_mut().is_some_and(|pop| pop().is_some()) {}
            self.0 = None;
        }
    }

    impl<T, F: FnMut() -> Option<T>> Drop for Rest<T, F> {
        fn drop(&mut self) {
            self.run();
        }
    }

    Rest(Some(pop)).run();
}

/// A queue that [`IntoIter`] can empty.
pub trait Drain {
    /// What it holds.
    type Item;

    /// The name of its iterator, for `Debug`.
    const ITERATOR: &str;

    /// Removes the oldest item.
    fn take(&mut self) -> Option<Self::Item>;

    /// How many items are left.
    fn left(&self) -> usize;
}

/// The items of a queue, from oldest to newest.
pub struct IntoIter<Q>(Q);

/// Makes the iterator of `queue`.
pub fn into_iter<Q: Drain>(queue: Q) -> IntoIter<Q> {
    IntoIter(queue)
}

impl<Q: Drain> Iterator for IntoIter<Q> {
    type Item = Q::Item;

    fn next(&mut self) -> Option<Q::Item> {
        self.0.take()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.0.left();
        (len, Some(len))
    }
}

impl<Q: Drain> ExactSizeIterator for IntoIter<Q> {}
impl<Q: Drain> FusedIterator for IntoIter<Q> {}

impl<Q: Drain + fmt::Debug> fmt::Debug for IntoIter<Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(Q::ITERATOR).field(&self.0).finish()
    }
}
