//! Channels from many senders to one receiver, with blocking, timed, batch and async calls.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;

pub use ringway_channel::common::*;
use ringway_channel::{Inlet, Outlet};

use crate::bounded::{Consumer, Producer};
use crate::unbounded::{Consumer as UnboundedConsumer, Producer as UnboundedProducer};

/// Makes a channel that holds exactly `capacity` items.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
#[doc(alias = "sync_channel")]
#[must_use]
#[track_caller]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    let (producer, consumer) = crate::bounded(capacity);
    let (sender, receiver) = ringway_channel::channel(End(producer), End(consumer.into()));
    (Sender(sender), Receiver(receiver))
}

/// Makes a channel that is never full.
#[must_use]
pub fn unbounded<T>() -> (UnboundedSender<T>, UnboundedReceiver<T>) {
    let (producer, consumer) = crate::unbounded();
    let (sender, receiver) = ringway_channel::channel(End(producer), End(consumer.into()));
    (UnboundedSender(sender), UnboundedReceiver(receiver))
}

ringway_channel::sender!(many Sender(In<T>, Out<T>), "ringway_mpsc::channel::bounded(4)");
ringway_channel::receiver!(
    one Receiver(Out<T>), Iter, TryIter, IntoIter, "ringway_mpsc::channel::bounded(4)"
);
ringway_channel::sender!(
    many UnboundedSender(UnboundedIn<T>, UnboundedOut<T>), "ringway_mpsc::channel::unbounded()"
);
ringway_channel::receiver!(
    one UnboundedReceiver(UnboundedOut<T>), UnboundedIter, UnboundedTryIter, UnboundedIntoIter,
    "ringway_mpsc::channel::unbounded()"
);

/// Keeps the channel's traits off the public types.
#[derive(Clone)]
struct End<E>(E);

type In<T> = End<Producer<T>>;
type Out<T> = End<RefCell<Consumer<T>>>;
type UnboundedIn<T> = End<UnboundedProducer<T>>;
type UnboundedOut<T> = End<RefCell<UnboundedConsumer<T>>>;

impl<T> Inlet for In<T> {
    type Item = T;
    const WRITES_SEQ_CST: bool = true;

    #[inline]
    fn push(&self, value: T) -> Result<(), T> {
        self.0.push(value)
    }

    fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.0.push_batch(items)
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.capacity()))
    }
}

impl<T> Inlet for UnboundedIn<T> {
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

macro_rules! outlet {
    ($outlet:ident, $bounded:literal, $capacity:expr) => {
        impl<T> Outlet for $outlet<T> {
            type Item = T;
            const BOUNDED: bool = $bounded;
            const WRITES_SEQ_CST: bool = false;

            #[inline]
            fn pop(&self) -> Option<T> {
                self.0.borrow_mut().pop()
            }

            #[inline]
            fn try_pop(&self) -> Option<T> {
                self.0.borrow_mut().try_pop()
            }

            fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
                self.0.borrow_mut().pop_batch(items, max)
            }

            fn len_and_capacity(&self) -> (usize, Option<usize>) {
                let consumer = &*self.0.borrow();
                (consumer.len(), $capacity(consumer))
            }
        }
    };
}

outlet!(Out, true, |consumer: &Consumer<T>| Some(consumer.capacity()));
outlet!(UnboundedOut, false, |_| None);
