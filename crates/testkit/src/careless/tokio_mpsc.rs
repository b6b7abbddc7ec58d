//! The channels of `ringway-tokio-mpsc`, behind [`End`]. A batch is sent through permits.

use std::cell::RefCell;
use std::task::{Context, Poll, Waker, ready};

use ringway_tokio_mpsc::error::{TryRecvError, TrySendError};
use ringway_tokio_mpsc::generic::{Receiver, ReceiverStream};
use ringway_tokio_mpsc::{PollSender, Sender, UnboundedSender, channel, unbounded_channel};

use super::{Call, Channel, End, Item, Items, Outcome, OwnedStream, Way, call};

/// `ringway_tokio_mpsc::channel`.
pub static TOKIO_BOUNDED: Channel = Channel {
    name: "TOKIO_BOUNDED",
    open: |capacity| {
        let (sender, receiver) = channel(capacity);
        ([Box::new(sender), Box::new(RefCell::new(receiver))], Some(capacity))
    },
    can_forget: false,
};

/// `ringway_tokio_mpsc::unbounded_channel`.
pub static TOKIO_UNBOUNDED: Channel = Channel {
    name: "TOKIO_UNBOUNDED",
    open: |_| {
        let (sender, receiver) = unbounded_channel();
        ([Box::new(sender), Box::new(RefCell::new(receiver))], None)
    },
    can_forget: false,
};

fn boxed<'a>(future: impl Future<Output = Outcome> + 'a) -> Box<dyn Call + 'a> {
    let mut future = Box::pin(future);
    call(move |context| future.as_mut().poll(context))
}

impl End for Sender<Item> {
    fn ways(&self) -> &'static [Way] {
        &[Way::Try, Way::Future, Way::Future, Way::Batch]
    }

    fn start<'a>(&'a mut self, way: Way, items: &'a mut Items) -> Box<dyn Call + 'a> {
        boxed(async move {
            let result = match way {
                Way::Try => self.try_send(items.take()).map_err(|error| match error {
                    TrySendError::Full(item) => (item, Outcome::Missed),
                    TrySendError::Closed(item) => (item, Outcome::Closed),
                }),
                Way::Future => self.send(items.take()).await.map_err(|it| (it.0, Outcome::Closed)),
                _ => {
                    while !items.unsent.is_empty() {
                        let Ok(permit) = self.reserve().await else { return Outcome::Closed };
                        permit.send(items.take());
                    }
                    Ok(())
                }
            };
            items.sent(result)
        })
    }

    fn into_owned(self: Box<Self>) -> Box<dyn End> {
        Box::new(PollSender::new(*self))
    }

    fn duplicate(&self) -> Option<Box<dyn End>> {
        Some(Box::new(self.clone()))
    }

    fn queued(&self) -> Option<usize> {
        Some(self.max_capacity() - self.capacity())
    }
}

impl End for PollSender<Item> {
    fn ways(&self) -> &'static [Way] {
        &[Way::Owned]
    }

    fn start<'a>(&'a mut self, _: Way, items: &'a mut Items) -> Box<dyn Call + 'a> {
        call(|context| {
            let result =
                ready!(self.poll_reserve(context)).and_then(|()| self.send_item(items.take()));
            Poll::Ready(result.map_or(Outcome::Closed, |()| Outcome::Done))
        })
    }

    fn into_owned(self: Box<Self>) -> Box<dyn End> {
        self
    }
}

impl End for UnboundedSender<Item> {
    fn ways(&self) -> &'static [Way] {
        &[Way::Try]
    }

    fn start<'a>(&'a mut self, _: Way, items: &'a mut Items) -> Box<dyn Call + 'a> {
        let result = self.send(items.take()).map_err(|error| (error.0, Outcome::Closed));
        boxed(std::future::ready(items.sent(result)))
    }

    fn into_owned(self: Box<Self>) -> Box<dyn End> {
        self
    }

    fn duplicate(&self) -> Option<Box<dyn End>> {
        Some(Box::new(self.clone()))
    }
}

/// In a cell, since closing takes `&mut self`.
impl<const BOUNDED: bool> End for RefCell<Receiver<Item, BOUNDED>> {
    fn ways(&self) -> &'static [Way] {
        &[Way::Try, Way::Future, Way::Future, Way::Batch, Way::Poll]
    }

    fn start<'a>(&'a mut self, way: Way, items: &'a mut Items) -> Box<dyn Call + 'a> {
        let receiver = self.get_mut();
        boxed(async move {
            let item = match way {
                Way::Try => match receiver.try_recv() {
                    Err(TryRecvError::Empty) => return Outcome::Missed,
                    result => result.ok(),
                },
                Way::Batch => match receiver.recv_many(&mut items.received, items.max).await {
                    0 => None,
                    _ => return Outcome::Done,
                },
                Way::Poll => std::future::poll_fn(|context| receiver.poll_recv(context)).await,
                _ => receiver.recv().await,
            };
            items.got(item.ok_or(Outcome::Closed))
        })
    }

    fn into_owned(self: Box<Self>) -> Box<dyn End> {
        let mut receiver = self.into_inner();
        // The wrapper carries on the wait of a `poll_recv`, where the program expects that to end.
        if receiver.is_empty() {
            _ = receiver.poll_recv(&mut Context::from_waker(Waker::noop()));
        }
        Box::new(OwnedStream(ReceiverStream::new(receiver)))
    }

    fn queued(&self) -> Option<usize> {
        Some(self.borrow().len())
    }

    fn close(&self) -> bool {
        self.borrow_mut().close();
        true
    }
}
