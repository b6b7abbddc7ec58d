//! An unbounded channel from many senders to many receivers, on [`SegmentQueue`], with blocking,
//! timed, batch and async calls. Each item goes to one receiver.

use std::sync::Arc;

pub use ringway_channel::common::*;
use ringway_channel::{End, Outlet, Patience};

use crate::SegmentQueue;

/// Makes a channel that is never full.
#[must_use]
pub fn unbounded<T>() -> (Sender<T>, Receiver<T>) {
    let end = Share(Arc::new(SegmentQueue::new()));
    let (sender, receiver) = ringway_channel::channel(end.clone(), end);
    (Sender(sender), Receiver(receiver))
}

ringway_channel::sender!(many Sender(Share<T>, Share<T>), "ringway_msqueue::channel::unbounded()");
ringway_channel::receiver!(
    many Receiver(Share<T>), Iter, TryIter, IntoIter, "ringway_msqueue::channel::unbounded()"
);

/// Either end: a share in the queue.
struct Share<T>(Arc<SegmentQueue<T>>);

impl<T> Clone for Share<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

ringway_channel::end!(Share<T>, |end| end.0);
ringway_channel::unbounded_inlet!(Share<T>);

impl<T> Outlet for Share<T> {
    const BOUNDED: bool = false;
    const WRITES_SEQ_CST: bool = true;

    #[inline(always)]
    fn pop(&self, _: Patience) -> Option<T> {
        self.0.pop()
    }

    fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        self.0.pop_batch(items, max)
    }
}
