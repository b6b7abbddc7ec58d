//! Where a batch of popped items goes.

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
