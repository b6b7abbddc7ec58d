//! Looking at the items of a ring that nobody else is using.

use core::fmt;
use core::iter::{Chain, FusedIterator};
use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::slice;

use crate::ring::RingSlot;

type Slots<'a, T> = slice::Iter<'a, RingSlot<T>>;

/// An iterator over references to a queue's items, from oldest to newest.
///
/// ```
/// let mut queue = ringway_mpmc::Queue::new(4);
/// assert_eq!(queue.push_slice(&[1, 2, 3]), 3);
/// assert_eq!(queue.iter().next_back(), Some(&3));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, T> {
    slots: Chain<Slots<'a, T>, Slots<'a, T>>,
    _items: PhantomData<&'a T>,
}

// SAFETY: the iterator only hands out `&T`.
unsafe impl<T: Sync> Send for Iter<'_, T> {}
// SAFETY: the iterator only hands out `&T`.
unsafe impl<T: Sync> Sync for Iter<'_, T> {}
impl<T: RefUnwindSafe> UnwindSafe for Iter<'_, T> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Iter<'_, T> {}

impl<'a, T> Iter<'a, T> {
    /// # Safety
    ///
    /// The slots must hold values that nothing else touches during `'a`.
    pub(crate) unsafe fn new([first, second]: [&'a [RingSlot<T>]; 2]) -> Self {
        Self { slots: first.iter().chain(second), _items: PhantomData }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        // SAFETY: the contract of `new`.
        self.slots.next().map(|slot| unsafe { slot.get() })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.slots.size_hint()
    }
}

impl<'a, T> DoubleEndedIterator for Iter<'a, T> {
    fn next_back(&mut self) -> Option<&'a T> {
        // SAFETY: the contract of `new`.
        self.slots.next_back().map(|slot| unsafe { slot.get() })
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}
impl<T> FusedIterator for Iter<'_, T> {}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { slots: self.slots.clone(), _items: PhantomData }
    }
}

impl<T> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("len", &self.len()).finish_non_exhaustive()
    }
}
