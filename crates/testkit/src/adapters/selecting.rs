//! The general channel, used through `select!` and the timed calls as well as the plain ones.
//!
//! Every pop waits for a moment, so [`Traffic`](crate::Traffic) gets through at a capacity of 0, where
//! two calls that never wait cannot meet. A selection takes locks, which rules out the `steps` checks.

use std::collections::VecDeque;
use std::iter::repeat_n;
use std::time::Duration;

use ringway_any_channel::{Receiver, Sender, TrySendError, bounded, select, unbounded};

use super::channels::CONNECTED;
use super::forward::{End, ends, subject};
use super::{AnyMsqueueChannel, AnyRingChannel};
use crate::{Consumer, Ends, Gauges, Producer, Shape};

/// So short that timeouts race with partners all the time.
const MOMENT: Duration = Duration::from_micros(100);

subject! {
    /// [`bounded`], which is a rendezvous if the shape's capacity is 0.
    SelectingBounded: AnyRingChannel::FACTS,
    |shape, test| test(selecting(bounded(shape.capacity), shape))
}

subject! {
    /// [`unbounded`].
    SelectingMsqueue: AnyMsqueueChannel::FACTS,
    |shape, test| test(selecting(unbounded(), shape))
}

struct Selecting<H>(H);

fn selecting<'q, T: Send + 'q>(channel: (Sender<T>, Receiver<T>), shape: Shape) -> Ends<'q, T> {
    ends(
        repeat_n(channel.0, shape.producers).map(Selecting),
        repeat_n(channel.1, shape.consumers).map(Selecting),
    )
}

impl<T: Send> Producer<T> for End<Selecting<Sender<T>>> {
    fn push(&mut self, item: T) -> Result<(), T> {
        let Self(Selecting(sender)) = self;
        select! {
            send(sender, item) -> sent => sent.expect(CONNECTED),
            default(MOMENT) => return Err(item),
        }
        Ok(())
    }

    fn try_push(&mut self, item: T) -> Result<(), T> {
        self.0.0.try_send(item).map_err(TrySendError::into_inner)
    }

    fn force_push(&mut self, item: T) -> Result<Option<T>, T> {
        self.0.0.send_timeout(item, MOMENT).map(|()| None).map_err(|error| error.into_inner())
    }

    fn send(&mut self, items: &mut VecDeque<T>) -> usize {
        let Self(Selecting(sender)) = self;
        if items.len().is_multiple_of(2) {
            return sender.send_batch(items).expect(CONNECTED);
        }
        select! {
            send(sender, items.remove(0).unwrap()) -> sent => sent.expect(CONNECTED),
            send(sender, items.remove(0).unwrap()) -> sent => sent.expect(CONNECTED),
        }
        1
    }

    fn gauges(&self) -> Gauges {
        Gauges { len: Some(self.0.0.len()), ..Gauges::default() }
    }
}

impl<T: Send> Consumer<T> for End<Selecting<Receiver<T>>> {
    fn pop(&mut self) -> Option<T> {
        select! {
            recv(self.0.0) -> item => item.ok(),
            default(MOMENT) => None,
        }
    }

    fn try_pop(&mut self) -> Option<T> {
        let Self(Selecting(receiver)) = self;
        receiver.try_recv().or_else(|_| receiver.recv_timeout(MOMENT)).ok()
    }

    fn recv(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        let Self(Selecting(receiver)) = self;
        if max.is_multiple_of(2) {
            return receiver.recv_batch(items, max).unwrap_or(0);
        }
        let item = select! {
            recv(receiver) -> item => item,
            recv(receiver) -> item => item,
        };
        item.map(|item| items.push(item)).map_or(0, |()| 1)
    }
}
