//! A bounded channel from many senders to many receivers, with blocking, timed, batch and async
//! calls. Each item goes to one receiver.

use alloc::collections::VecDeque;
use alloc::sync::Arc;
use alloc::vec::Vec;

pub use ringway_channel::common::*;
use ringway_channel::{End, Inlet, Outlet, Patience};
use ringway_ring_core::{HeapSlots, Ring, or_panic};

/// Makes a channel that holds exactly `capacity` items.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
#[must_use]
#[track_caller]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    let end = Share(Arc::new(or_panic(Ring::on_heap(capacity))));
    let (sender, receiver) = ringway_channel::channel(end.clone(), end);
    (Sender(sender), Receiver(receiver))
}

ringway_channel::sender!(many Sender(Share<T>, Share<T>), "ringway_mpmc::channel::bounded(4)");
ringway_channel::receiver!(
    many Receiver(Share<T>), Iter, TryIter, IntoIter, "ringway_mpmc::channel::bounded(4)"
);

/// Either end: a share in the queue.
struct Share<T>(Arc<Ring<HeapSlots<T>>>);

impl<T> Clone for Share<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

ringway_channel::end!(Share<T>, |end| end.0, bounded);

impl<T> Inlet for Share<T> {
    const WRITES_SEQ_CST: bool = true;

    #[inline(always)]
    fn push(&self, value: T, patience: Patience, is_open: impl Fn() -> bool) -> Result<(), T> {
        self.0.push_if(value, patience, is_open)
    }

    fn push_batch(&self, items: &mut VecDeque<T>, is_open: impl Fn() -> bool) -> usize {
        self.0.push_batch_if(items, Patience::Exact, is_open)
    }
}

impl<T> Outlet for Share<T> {
    const BOUNDED: bool = true;
    const WRITES_SEQ_CST: bool = true;

    #[inline(always)]
    fn pop(&self, patience: Patience) -> Option<T> {
        self.0.pop(patience)
    }

    fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        self.0.pop_run(items, max, Patience::Exact)
    }
}
