//! Channels from many senders to one receiver, with blocking, timed, batch and async calls.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;

pub use ringway_channel::common::*;
use ringway_channel::{End, Inlet, Outlet, Patience};
use ringway_ring_core::{HeapSlots, Ring};

use crate::bounded::Consumer;
use crate::ends::ProducerEnd;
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
    let (sender, receiver) =
        ringway_channel::channel(Private(producer.0), Private(consumer.into()));
    (Sender(sender), Receiver(receiver))
}

/// Makes a channel that is never full.
#[must_use]
pub fn unbounded<T>() -> (UnboundedSender<T>, UnboundedReceiver<T>) {
    let (producer, consumer) = crate::unbounded();
    let (sender, receiver) = ringway_channel::channel(Private(producer), Private(consumer.into()));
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
struct Private<E>(E);

type In<T> = Private<ProducerEnd<Ring<HeapSlots<T>>>>;
type Out<T> = Private<RefCell<Consumer<T>>>;
type UnboundedIn<T> = Private<UnboundedProducer<T>>;
type UnboundedOut<T> = Private<RefCell<UnboundedConsumer<T>>>;

ringway_channel::end!(In<T>, |end| end.0, bounded);
ringway_channel::end!(Out<T>, |end| end.0.borrow(), bounded);
ringway_channel::end!(UnboundedIn<T>, |end| end.0);
ringway_channel::end!(UnboundedOut<T>, |end| end.0.borrow());

// With one consumer, `Try` is exact for a producer.
impl<T> Inlet for In<T> {
    const WRITES_SEQ_CST: bool = true;

    #[inline(always)]
    fn push(&self, value: T, _: Patience, is_open: impl Fn() -> bool) -> Result<(), T> {
        self.0.push_if(value, Patience::Try, is_open)
    }

    fn push_batch(&self, items: &mut VecDeque<T>, is_open: impl Fn() -> bool) -> usize {
        self.0.push_batch_if(items, Patience::Try, is_open)
    }
}

ringway_channel::unbounded_inlet!(UnboundedIn<T>);

macro_rules! outlet {
    ($outlet:ident, $bounded:literal) => {
        impl<T> Outlet for $outlet<T> {
            const BOUNDED: bool = $bounded;
            const WRITES_SEQ_CST: bool = false;

            #[inline(always)]
            fn pop(&self, patience: Patience) -> Option<T> {
                match patience {
                    Patience::Exact => self.0.borrow_mut().pop(),
                    Patience::Try => self.0.borrow_mut().try_pop(),
                }
            }

            fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
                self.0.borrow_mut().pop_batch(items, max)
            }
        }
    };
}

outlet!(Out, true);
outlet!(UnboundedOut, false);
