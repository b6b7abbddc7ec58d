//! What the [ends](crate::ends) need from each kind of queue. Users cannot name these traits.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::fmt;

use ringway_primitives::pause::Budget;

/// A queue with one consumer, whose attempts give up at an item that is still being added.
pub trait Queue {
    type Item;

    /// # Safety
    ///
    /// No other thread may be removing items, and none may be borrowed.
    unsafe fn try_pop(&self, budget: Budget) -> Option<Self::Item>;

    /// # Safety
    ///
    /// As for [`try_pop`](Self::try_pop).
    unsafe fn try_pop_batch(
        &self,
        items: &mut Vec<Self::Item>,
        max: usize,
        budget: Budget,
    ) -> usize;

    /// # Safety
    ///
    /// No item may be removed during the borrow. Unless it is `Sync`, no other thread may peek.
    unsafe fn try_peek(&self) -> Option<&Self::Item>;

    /// Exact, if the consumer asks.
    fn is_empty(&self) -> bool;

    /// Finishes the `Debug` of an end.
    fn describe(&self, end: &mut fmt::DebugStruct<'_, '_>) -> fmt::Result;
}

/// One that knows its length.
pub trait Counts: Queue {
    fn len(&self) -> usize;
}

/// One that is never full.
pub trait Grows: Queue {
    fn push(&self, value: Self::Item);

    fn push_batch(&self, items: &mut VecDeque<Self::Item>) -> usize;
}
