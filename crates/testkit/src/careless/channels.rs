//! Ringway's channels, behind [`End`].

use std::pin::Pin;
use std::task::{Poll, ready};
use std::time::Duration;

use futures_core::Stream;
use futures_sink::Sink;
use ringway_any_channel as any;
use ringway_mpmc::channel as mpmc;
use ringway_mpsc::channel as mpsc;
use ringway_msqueue::channel as msqueue;
use ringway_spsc::channel as spsc;

use super::{Call, Channel, End, Item, Items, Outcome, Way, call};

macro_rules! channels {
    ($($name:ident: |$capacity:pat_param| $open:expr,)*) => {
        $(
            #[doc = concat!("`", stringify!($open), "`.")]
            pub static $name: Channel = Channel {
                name: stringify!($name),
                open: |$capacity| {
                    let (sender, receiver) = $open;
                    let capacity = sender.capacity();
                    ([Box::new(Handle(sender)), Box::new(Handle(receiver))], capacity)
                },
                can_forget: true,
            };
        )*
    };
}

channels! {
    SPSC: |capacity| spsc::bounded(capacity),
    BOUNDED_MPSC: |capacity| mpsc::bounded(capacity),
    UNBOUNDED_MPSC: |_| mpsc::unbounded(),
    MPMC: |capacity| mpmc::bounded(capacity),
    MSQUEUE: |_| msqueue::unbounded(),
    ANY_BOUNDED: |capacity| any::bounded(capacity),
    ANY_UNBOUNDED: |_| any::unbounded(),
    ANY_RENDEZVOUS: |_| any::bounded(0),
}

/// Every channel.
pub static CHANNELS: &[&Channel] = &[
    &SPSC,
    &BOUNDED_MPSC,
    &UNBOUNDED_MPSC,
    &MPMC,
    &MSQUEUE,
    &ANY_BOUNDED,
    &ANY_UNBOUNDED,
    &ANY_RENDEZVOUS,
    #[cfg(feature = "tokio-mpsc")]
    &super::TOKIO_BOUNDED,
    #[cfg(feature = "tokio-mpsc")]
    &super::TOKIO_UNBOUNDED,
];

impl Items {
    /// The item of a single send.
    pub fn take(&mut self) -> Item {
        self.unsent.pop_front().expect("a send has an item")
    }

    /// Ends a single send. A failed one has its item, and the reason.
    pub fn sent(&mut self, result: Result<(), (Item, Outcome)>) -> Outcome {
        let Err((item, outcome)) = result else { return Outcome::Done };
        self.unsent.push_front(item);
        outcome
    }

    /// Ends a single receive.
    pub fn got(&mut self, result: Result<Item, Outcome>) -> Outcome {
        result.map(|item| self.received.push(item)).err().unwrap_or(Outcome::Done)
    }
}

fn at_once<'a>(outcome: Outcome) -> Box<dyn Call + 'a> {
    call(move |_| Poll::Ready(outcome))
}

fn awaiting<'a, F: Future + Unpin + 'a>(
    mut future: F,
    mut then: impl FnMut(F::Output) -> Outcome + 'a,
) -> Box<dyn Call + 'a> {
    call(move |context| Pin::new(&mut future).poll(context).map(&mut then))
}

fn batch_outcome<E>(result: Result<usize, E>) -> Outcome {
    result.map_or(Outcome::Closed, |_| Outcome::Done)
}

struct Handle<H>(H);

macro_rules! shared_calls {
    ($duplicate:expr) => {
        fn duplicate(&self) -> Option<Box<dyn End>> {
            let duplicate: Option<fn(&_) -> _> = $duplicate;
            Some(Box::new(Self(duplicate?(&self.0))))
        }

        fn queued(&self) -> Option<usize> {
            Some(self.0.len())
        }

        fn close(&self) -> bool {
            self.0.close();
            true
        }
    };
}

macro_rules! adapt {
    ($module:ident: $sender:ident $clone_sender:expr, $receiver:ident $clone_receiver:expr) => {
        impl End for Handle<$module::$sender<Item>> {
            fn ways(&self) -> &'static [Way] {
                &[Way::Try, Way::Timed, Way::Future, Way::Future, Way::Batch]
            }

            fn start<'a>(&'a mut self, way: Way, items: &'a mut Items) -> Box<dyn Call + 'a> {
                use $module::{SendTimeoutError as Timed, TrySendError as Try};

                if way == Way::Batch {
                    return awaiting(self.0.send_batch_async(&mut items.unsent), batch_outcome);
                }
                let item = items.take();
                match way {
                    Way::Try => {
                        at_once(items.sent(self.0.try_send(item).map_err(|error| match error {
                            Try::Full(item) => (item, Outcome::Missed),
                            Try::Disconnected(item) => (item, Outcome::Closed),
                        })))
                    }
                    Way::Timed => {
                        let result = self.0.send_timeout(item, Duration::ZERO);
                        at_once(items.sent(result.map_err(|error| match error {
                            Timed::Timeout(item) => (item, Outcome::Missed),
                            Timed::Disconnected(item) => (item, Outcome::Closed),
                        })))
                    }
                    _ => awaiting(self.0.send_async(item), |result| {
                        items.sent(result.map_err(|error| (error.0, Outcome::Closed)))
                    }),
                }
            }

            fn into_owned(self: Box<Self>) -> Box<dyn End> {
                Box::new(OwnedSink(self.0.into_sink(), |error| error.0))
            }

            shared_calls!($clone_sender);
        }

        impl End for Handle<$module::$receiver<Item>> {
            fn ways(&self) -> &'static [Way] {
                &[Way::Try, Way::Timed, Way::Future, Way::Future, Way::Batch, Way::Poll]
            }

            fn start<'a>(&'a mut self, way: Way, items: &'a mut Items) -> Box<dyn Call + 'a> {
                use $module::{RecvTimeoutError as Timed, TryRecvError as Try};

                match way {
                    Way::Try => {
                        at_once(items.got(self.0.try_recv().map_err(|error| match error {
                            Try::Empty => Outcome::Missed,
                            Try::Disconnected => Outcome::Closed,
                        })))
                    }
                    Way::Timed => {
                        let result = self.0.recv_timeout(Duration::ZERO);
                        at_once(items.got(result.map_err(|error| match error {
                            Timed::Timeout => Outcome::Missed,
                            Timed::Disconnected => Outcome::Closed,
                        })))
                    }
                    Way::Batch => {
                        let future = self.0.recv_batch_async(&mut items.received, items.max);
                        awaiting(future, batch_outcome)
                    }
                    Way::Poll => call(|context| {
                        let result = ready!(self.0.poll_recv(context));
                        Poll::Ready(items.got(result.or(Err(Outcome::Closed))))
                    }),
                    _ => awaiting(self.0.recv_async(), |result| {
                        items.got(result.or(Err(Outcome::Closed)))
                    }),
                }
            }

            fn into_owned(self: Box<Self>) -> Box<dyn End> {
                Box::new(OwnedStream(self.0.into_stream()))
            }

            shared_calls!($clone_receiver);
        }
    };
}

adapt!(spsc: Sender None, Receiver None);
adapt!(mpsc: Sender Some(Clone::clone), Receiver None);
adapt!(mpsc: UnboundedSender Some(Clone::clone), UnboundedReceiver None);
adapt!(mpmc: Sender Some(Clone::clone), Receiver Some(Clone::clone));
adapt!(msqueue: Sender Some(Clone::clone), Receiver Some(Clone::clone));
adapt!(any: Sender Some(Clone::clone), Receiver Some(Clone::clone));

/// A sink that holds an item until it is flushed, and how to get that item out of its error.
struct OwnedSink<S: Sink<Item>>(S, fn(S::Error) -> Item);

impl<S: Sink<Item> + Unpin + 'static> End for OwnedSink<S> {
    fn ways(&self) -> &'static [Way] {
        &[Way::Owned]
    }

    fn start<'a>(&'a mut self, _: Way, items: &'a mut Items) -> Box<dyn Call + 'a> {
        let (mut sink, item_of) = (Pin::new(&mut self.0), self.1);
        call(move |context| {
            let mut result = ready!(sink.as_mut().poll_ready(context));
            if let Some(item) = items.unsent.pop_front() {
                result = result.and_then(|()| sink.as_mut().start_send(item));
            }
            if result.is_ok() {
                result = ready!(sink.as_mut().poll_flush(context));
            }
            Poll::Ready(items.sent(result.map_err(|error| (item_of(error), Outcome::Closed))))
        })
    }

    fn into_owned(self: Box<Self>) -> Box<dyn End> {
        self
    }
}

/// A stream that may hold a wake.
pub struct OwnedStream<S>(pub S);

impl<S: Stream<Item = Item> + Unpin + 'static> End for OwnedStream<S> {
    fn ways(&self) -> &'static [Way] {
        &[Way::Owned]
    }

    fn start<'a>(&'a mut self, _: Way, items: &'a mut Items) -> Box<dyn Call + 'a> {
        call(|context| {
            let item = ready!(Pin::new(&mut self.0).poll_next(context));
            Poll::Ready(items.got(item.ok_or(Outcome::Closed)))
        })
    }

    fn into_owned(self: Box<Self>) -> Box<dyn End> {
        self
    }
}
