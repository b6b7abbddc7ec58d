//! A channel from one sender to one receiver, with blocking, timed, batch and async calls.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;

pub use ringway_channel::common::*;
use ringway_channel::{End, Inlet, Outlet, Patience};

use crate::{Consumer, Producer};

/// Makes a channel that holds exactly `capacity` items.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
#[must_use]
#[track_caller]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    let (producer, consumer) = crate::bounded(capacity);
    let (sender, receiver) = ringway_channel::channel(In(producer.into()), Out(consumer.into()));
    (Sender(sender), Receiver(receiver))
}

ringway_channel::sender!(one Sender(In<T>, Out<T>), "ringway_spsc::channel::bounded(4)");
ringway_channel::receiver!(
    one Receiver(Out<T>), Iter, TryIter, IntoIter, "ringway_spsc::channel::bounded(4)"
);

struct In<T>(RefCell<Producer<T>>);
struct Out<T>(RefCell<Consumer<T>>);

impl<T> Inlet for In<T> {
    const WRITES_SEQ_CST: bool = false;

    #[inline(always)]
    fn push(&self, value: T, _: Patience, is_open: impl Fn() -> bool) -> Result<(), T> {
        self.0.borrow_mut().push_if(value, is_open)
    }

    fn push_batch(&self, items: &mut VecDeque<T>, is_open: impl Fn() -> bool) -> usize {
        let producer = &mut *self.0.borrow_mut();
        let chunk = producer.write_chunk(items.len());
        let count = if is_open() { chunk.len() } else { 0 };
        chunk.fill(items.drain(..count))
    }
}

impl<T> Outlet for Out<T> {
    const BOUNDED: bool = true;
    const WRITES_SEQ_CST: bool = false;

    #[inline(always)]
    fn pop(&self, _: Patience) -> Option<T> {
        self.0.borrow_mut().pop()
    }

    fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        self.0.borrow_mut().pop_batch(items, max)
    }
}

ringway_channel::end!(In<T>, |end| end.0.borrow(), bounded);
ringway_channel::end!(Out<T>, |end| end.0.borrow(), bounded);
