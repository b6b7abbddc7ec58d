//! The channels of `ringway-tokio-mpsc`. The bounded one's batches and `try_push` go through permits.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use ringway_tokio_mpsc::error::TrySendError;
use ringway_tokio_mpsc::{Receiver, Sender, UnboundedReceiver, UnboundedSender};

use super::channels::CONNECTED;
use super::forward::{End, subject};
use super::mpsc::fan_in;
use super::{BoundedMpsc, UnboundedMpsc};
use crate::{Consumer, Facts, Gauges, Producer};

subject! {
    /// [`ringway_tokio_mpsc::channel`]. It fills as a ring does, though it keeps its items in blocks.
    TokioBounded: Facts { counts_held_slots: true, ..BoundedMpsc::FACTS },
    |shape, test| test(fan_in(ringway_tokio_mpsc::channel(shape.capacity), shape))
}

subject! {
    /// [`ringway_tokio_mpsc::unbounded_channel`].
    TokioUnbounded: UnboundedMpsc::FACTS,
    |shape, test| {
        let ((sender, receiver), len) = (ringway_tokio_mpsc::unbounded_channel(), Arc::default());
        test(fan_in((Counting(sender, Arc::clone(&len)), Counting(receiver, len)), shape))
    }
}

impl<T: Send> Producer<T> for End<Sender<T>> {
    fn push(&mut self, item: T) -> Result<(), T> {
        self.0.try_send(item).map_err(|error| match error {
            TrySendError::Full(item) => item,
            TrySendError::Closed(_) => panic!("{CONNECTED}"),
        })
    }

    fn try_push(&mut self, item: T) -> Result<(), T> {
        let Ok(permit) = self.0.try_reserve() else { return Err(item) };
        permit.send(item);
        Ok(())
    }

    fn send(&mut self, items: &mut VecDeque<T>) -> usize {
        let count = items.len().min(self.0.max_capacity());
        if count == 1 {
            self.0.blocking_send(items.remove(0).unwrap()).expect(CONNECTED);
        } else {
            let permits = block_on(self.0.reserve_many(count)).expect(CONNECTED);
            permits.zip(items.drain(..count)).for_each(|(permit, item)| permit.send(item));
        }
        count
    }

    fn gauges(&self) -> Gauges {
        let (room, capacity) = (self.0.capacity(), self.0.max_capacity());
        Gauges {
            len: Some(capacity - room),
            is_empty: Some(room == capacity),
            is_full: Some(room == 0),
            capacity: Some(capacity),
        }
    }
}

impl<T: Send> Consumer<T> for End<Receiver<T>> {
    fn pop(&mut self) -> Option<T> {
        self.0.try_recv().ok()
    }

    fn recv(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        self.0.blocking_recv_many(items, max)
    }

    fn gauges(&self) -> Gauges {
        Gauges {
            len: Some(self.0.len()),
            is_empty: Some(self.0.is_empty()),
            is_full: Some(self.0.capacity() == 0),
            capacity: Some(self.0.max_capacity()),
        }
    }
}

/// An unbounded end, and a count of the items. The checks ask each producer whether the queue is
/// empty, which tokio's API does not tell a sender.
#[derive(Clone)]
struct Counting<H>(H, Arc<AtomicUsize>);

impl<T: Send> Producer<T> for End<Counting<UnboundedSender<T>>> {
    fn push(&mut self, item: T) -> Result<(), T> {
        let Self(Counting(sender, len)) = self;
        len.fetch_add(1, Relaxed);
        sender.send(item).expect(CONNECTED);
        Ok(())
    }

    fn gauges(&self) -> Gauges {
        Gauges { is_empty: Some(self.0.1.load(Relaxed) == 0), ..Gauges::default() }
    }
}

impl<T: Send> Consumer<T> for End<Counting<UnboundedReceiver<T>>> {
    fn pop(&mut self) -> Option<T> {
        let Self(Counting(receiver, len)) = self;
        receiver.try_recv().ok().inspect(|_| _ = len.fetch_sub(1, Relaxed))
    }

    fn recv(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        let Self(Counting(receiver, len)) = self;
        let count = receiver.blocking_recv_many(items, max);
        len.fetch_sub(count, Relaxed);
        count
    }

    fn gauges(&self) -> Gauges {
        let Self(Counting(receiver, _)) = self;
        Gauges {
            len: Some(receiver.len()),
            is_empty: Some(receiver.is_empty()),
            ..Gauges::default()
        }
    }
}

fn block_on<R>(future: impl Future<Output = R>) -> R {
    struct Unpark(std::thread::Thread);

    impl std::task::Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }

    let (mut future, waker) =
        (std::pin::pin!(future), Arc::new(Unpark(std::thread::current())).into());
    loop {
        match future.as_mut().poll(&mut std::task::Context::from_waker(&waker)) {
            std::task::Poll::Ready(output) => return output,
            std::task::Poll::Pending => std::thread::park(),
        }
    }
}
