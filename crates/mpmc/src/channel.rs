//! A bounded channel from many senders to many receivers, with blocking, timed, batch and async
//! calls. Each item goes to one receiver.

use alloc::collections::VecDeque;
use alloc::sync::Arc;
use alloc::vec::Vec;

pub use ringway_channel::common::*;
use ringway_channel::{Inlet, Outlet};

use crate::Queue;

/// Makes a channel that holds exactly `capacity` items.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
#[must_use]
#[track_caller]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    let end = End(Arc::new(Queue::new(capacity)));
    let (sender, receiver) = ringway_channel::channel(end.clone(), end);
    (Sender(sender), Receiver(receiver))
}

ringway_channel::sender!(many Sender(End<T>, End<T>), "ringway_mpmc::channel::bounded(4)");
ringway_channel::receiver!(
    many Receiver(End<T>), Iter, TryIter, IntoIter, "ringway_mpmc::channel::bounded(4)"
);

/// Either end: a share in the queue.
struct End<T>(Arc<Queue<T>>);

impl<T> Clone for End<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Inlet for End<T> {
    type Item = T;
    const WRITES_SEQ_CST: bool = true;

    #[inline]
    fn push(&self, value: T) -> Result<(), T> {
        self.0.push(value)
    }

    #[inline]
    fn try_push(&self, value: T) -> Result<(), T> {
        self.0.try_push(value)
    }

    fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.0.push_batch(items)
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.capacity()))
    }
}

impl<T> Outlet for End<T> {
    type Item = T;
    const BOUNDED: bool = true;
    const WRITES_SEQ_CST: bool = true;

    #[inline]
    fn pop(&self) -> Option<T> {
        self.0.pop()
    }

    #[inline]
    fn try_pop(&self) -> Option<T> {
        self.0.try_pop()
    }

    fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        self.0.pop_batch(items, max)
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        Inlet::len_and_capacity(self)
    }
}
