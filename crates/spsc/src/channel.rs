//! A channel from one sender to one receiver, with blocking, timed, batch and async calls.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;

pub use ringway_channel::common::*;
use ringway_channel::{Inlet, Outlet};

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
    type Item = T;
    const WRITES_SEQ_CST: bool = false;

    #[inline]
    fn push(&self, value: T) -> Result<(), T> {
        self.0.borrow_mut().push(value)
    }

    fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.0.borrow_mut().push_batch(items)
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        let producer = self.0.borrow();
        (producer.len(), Some(producer.capacity()))
    }
}

impl<T> Outlet for Out<T> {
    type Item = T;
    const BOUNDED: bool = true;
    const WRITES_SEQ_CST: bool = false;

    #[inline]
    fn pop(&self) -> Option<T> {
        self.0.borrow_mut().pop()
    }

    fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        self.0.borrow_mut().pop_batch(items, max)
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        let consumer = self.0.borrow();
        (consumer.len(), Some(consumer.capacity()))
    }
}
