//! Where a batch of pushed items comes from, and where a batch of popped ones goes.

/// The origin of a batch.
pub trait Source<T> {
    /// How many items it has.
    fn count(&self) -> usize;

    /// Moves out the first `count`, which it has.
    fn take(&mut self, count: usize) -> impl Iterator<Item = T>;
}

#[cfg(feature = "alloc")]
impl<T> Source<T> for alloc::collections::VecDeque<T> {
    #[inline]
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn take(&mut self, count: usize) -> impl Iterator<Item = T> {
        self.drain(..count)
    }
}

impl<T: Copy> Source<T> for &[T] {
    #[inline]
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn take(&mut self, count: usize) -> impl Iterator<Item = T> {
        let (taken, rest) = self.split_at(count);
        *self = rest;
        taken.iter().copied()
    }
}

/// The destination of a batch.
///
/// A queue calls [`reserve`](Sink::reserve) before it claims the items, so that nothing allocates
/// while other threads may be waiting for their slots.
pub trait Sink<T> {
    /// Makes room for `count` more items.
    fn reserve(&mut self, count: usize);

    /// Takes all of `items`, for which there is room.
    fn append(&mut self, items: impl ExactSizeIterator<Item = T>);
}

#[cfg(feature = "alloc")]
impl<T> Sink<T> for alloc::vec::Vec<T> {
    #[inline]
    fn reserve(&mut self, count: usize) {
        self.reserve(count);
    }

    #[inline]
    fn append(&mut self, items: impl ExactSizeIterator<Item = T>) {
        self.extend(items);
    }
}

/// Overwrites a slice from its start.
pub struct SliceSink<'a, T>(pub &'a mut [T]);

impl<T: Copy> Sink<T> for SliceSink<'_, T> {
    #[inline]
    fn reserve(&mut self, count: usize) {
        debug_assert!(count <= self.0.len());
    }

    #[inline]
    fn append(&mut self, items: impl ExactSizeIterator<Item = T>) {
        let (filled, rest) = core::mem::take(&mut self.0).split_at_mut(items.len());
        filled.iter_mut().zip(items).for_each(|(place, item)| *place = item);
        self.0 = rest;
    }
}
