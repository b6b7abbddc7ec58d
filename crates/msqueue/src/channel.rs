//! An unbounded channel from many senders to many receivers, on [`SegmentQueue`], with blocking,
//! timed, batch and async calls. Each item goes to one receiver.

use std::collections::VecDeque;
use std::sync::Arc;

pub use ringway_channel::common::*;
use ringway_channel::{Inlet, Outlet};

use crate::SegmentQueue;

/// Makes a channel that is never full.
#[must_use]
pub fn unbounded<T>() -> (Sender<T>, Receiver<T>) {
    let end = End(Arc::new(SegmentQueue::new()));
    let (sender, receiver) = ringway_channel::channel(end.clone(), end);
    (Sender(sender), Receiver(receiver))
}

ringway_channel::sender!(many Sender(End<T>, End<T>), "ringway_msqueue::channel::unbounded()");
ringway_channel::receiver!(
    many Receiver(End<T>), Iter, TryIter, IntoIter, "ringway_msqueue::channel::unbounded()"
);

/// Either end: a share in the queue.
struct End<T>(Arc<SegmentQueue<T>>);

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
        self.0.push(value);
        Ok(())
    }

    fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.0.push_batch(items)
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        (self.0.len(), None)
    }
}

impl<T> Outlet for End<T> {
    type Item = T;
    const BOUNDED: bool = false;
    const WRITES_SEQ_CST: bool = true;

    #[inline]
    fn pop(&self) -> Option<T> {
        self.0.pop()
    }

    fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        self.0.pop_batch(items, max)
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        Inlet::len_and_capacity(self)
    }
}
