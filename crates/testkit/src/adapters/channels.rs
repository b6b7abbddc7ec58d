//! The channels. Their exact calls are `try_send` and `try_recv`.

use std::collections::VecDeque;
use std::iter::repeat_n;
use std::sync::mpsc::TrySendError;

use ringway_any_channel as any;
use ringway_mpmc::channel as mpmc;
use ringway_mpsc::channel as mpsc;
use ringway_msqueue::channel as msqueue;
use ringway_spsc::channel as spsc;

use super::forward::{End, ends, forward, sole, subject};
use super::mpsc::fan_in;
use super::{BoundedMpsc, HazardSegments, Mpmc, Spsc, UnboundedMpsc};
use crate::{Consumer, Facts, Producer};

subject! {
    /// [`ringway_spsc::channel::bounded`].
    SpscChannel: Spsc::FACTS,
    |shape, test| {
        let (sender, receiver) = spsc::bounded(shape.capacity);
        test(ends(sole(sender, shape.producers), sole(receiver, shape.consumers)))
    }
}

subject! {
    /// [`ringway_mpsc::channel::bounded`].
    BoundedMpscChannel: BoundedMpsc::FACTS,
    |shape, test| test(fan_in(mpsc::bounded(shape.capacity), shape))
}

subject! {
    /// [`ringway_mpsc::channel::unbounded`].
    UnboundedMpscChannel: UnboundedMpsc::FACTS,
    |shape, test| test(fan_in(mpsc::unbounded(), shape))
}

subject! {
    /// [`ringway_mpmc::channel::bounded`].
    MpmcChannel: Facts { evicts: false, ..Mpmc::FACTS },
    |shape, test| {
        let (sender, receiver) = mpmc::bounded(shape.capacity);
        test(ends(repeat_n(sender, shape.producers), repeat_n(receiver, shape.consumers)))
    }
}

subject! {
    /// [`ringway_msqueue::channel::unbounded`].
    MsqueueChannel: HazardSegments::FACTS,
    |shape, test| {
        let (sender, receiver) = msqueue::unbounded();
        test(ends(repeat_n(sender, shape.producers), repeat_n(receiver, shape.consumers)))
    }
}

subject! {
    /// [`ringway_any_channel::bounded`].
    AnyRingChannel: MpmcChannel::FACTS,
    |shape, test| {
        let (sender, receiver) = any::bounded(shape.capacity);
        test(ends(repeat_n(sender, shape.producers), repeat_n(receiver, shape.consumers)))
    }
}

subject! {
    /// [`ringway_any_channel::unbounded`].
    AnyMsqueueChannel: MsqueueChannel::FACTS,
    |shape, test| {
        let (sender, receiver) = any::unbounded();
        test(ends(repeat_n(sender, shape.producers), repeat_n(receiver, shape.consumers)))
    }
}

pub(super) const CONNECTED: &str = "a receiver outlives the senders";

macro_rules! adapt {
    ($sender:ty, $receiver:ty) => {
        impl<T: Send> Producer<T> for End<$sender> {
            #[allow(
                clippy::useless_conversion,
                reason = "the general channel has errors of its own"
            )]
            fn push(&mut self, item: T) -> Result<(), T> {
                self.0.try_send(item).map_err(|error| match TrySendError::from(error) {
                    TrySendError::Full(item) => item,
                    TrySendError::Disconnected(_) => panic!("{CONNECTED}"),
                })
            }

            fn send(&mut self, items: &mut VecDeque<T>) -> usize {
                match items.len() {
                    1 => self.0.send(items.remove(0).unwrap()).map(|()| 1).expect(CONNECTED),
                    _ => self.0.send_batch(items).expect(CONNECTED),
                }
            }

            forward!(bounded_gauges);
        }

        impl<T: Send> Consumer<T> for End<$receiver> {
            fn pop(&mut self) -> Option<T> {
                self.0.try_recv().ok()
            }

            fn recv(&mut self, items: &mut Vec<T>, max: usize) -> usize {
                match max {
                    1 => self.0.recv().map(|item| items.push(item)).map_or(0, |()| 1),
                    _ => self.0.recv_batch(items, max).unwrap_or(0),
                }
            }

            forward!(bounded_gauges);
        }
    };
}

adapt!(spsc::Sender<T>, spsc::Receiver<T>);
adapt!(mpsc::Sender<T>, mpsc::Receiver<T>);
adapt!(mpsc::UnboundedSender<T>, mpsc::UnboundedReceiver<T>);
adapt!(mpmc::Sender<T>, mpmc::Receiver<T>);
adapt!(msqueue::Sender<T>, msqueue::Receiver<T>);
adapt!(any::Sender<T>, any::Receiver<T>);
