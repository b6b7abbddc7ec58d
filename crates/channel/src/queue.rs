//! What a channel needs from a queue.
//!
//! The methods take `&self`, as a channel's calls do. A single end sits in a `RefCell`, which also
//! keeps its handle from being `Sync`.

use std::collections::VecDeque;

/// The end of a queue that takes items in.
pub trait Inlet {
    /// What is queued.
    type Item;

    /// Whether every push makes a `SeqCst` write after which no `pop` can say empty. If so, the
    /// channel needs no fence before it checks for sleeping receivers.
    const WRITES_SEQ_CST: bool;

    /// Adds an item, unless the queue is full.
    fn push(&self, value: Self::Item) -> Result<(), Self::Item>;

    /// Like `push`, but may be cheaper and say full when it is not.
    #[inline]
    fn try_push(&self, value: Self::Item) -> Result<(), Self::Item> {
        self.push(value)
    }

    /// Moves items in, and returns how many: 0 only if there are none or the queue is full.
    fn push_batch(&self, items: &mut VecDeque<Self::Item>) -> usize;

    /// The number of items, and how many fit if there is a limit.
    fn len_and_capacity(&self) -> (usize, Option<usize>);
}

/// The end of a queue that gives items out.
pub trait Outlet {
    /// What is queued.
    type Item;

    /// Whether the queue can be full, so that senders may sleep.
    const BOUNDED: bool;

    /// Whether every pop makes a `SeqCst` write after which no `push` can say full. If so, the
    /// channel needs no fence before it checks for sleeping senders.
    const WRITES_SEQ_CST: bool;

    /// Removes the oldest item, unless the queue is empty.
    fn pop(&self) -> Option<Self::Item>;

    /// Like `pop`, but may be cheaper and say empty when it is not.
    #[inline]
    fn try_pop(&self) -> Option<Self::Item> {
        self.pop()
    }

    /// Appends up to `max` items, and returns how many: 0 only if `max` is or the queue is empty.
    fn pop_batch(&self, items: &mut Vec<Self::Item>, max: usize) -> usize;

    /// The number of items, and how many fit if there is a limit.
    fn len_and_capacity(&self) -> (usize, Option<usize>);
}
