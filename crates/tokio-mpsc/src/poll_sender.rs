//! A sender for hand-written futures, and a `Sink` that reserves its room.

use std::error::Error;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, mem};

use futures_sink::Sink;
use ringway_channel::wait::Waiter;

use crate::Sender;
use crate::runtime::within_budget;

/// A [`Sender`] that is polled for room and then given an item, like tokio-util's. It needs the `sink`
/// feature.
///
/// Being ready means that room is reserved, so as a `Sink` it never has anything to flush. A clone
/// starts with no reservation.
pub struct PollSender<T> {
    /// `None` once it has been closed, and has no reservation left.
    sender: Option<Sender<T>>,
    state: State,
    /// Its place in line, allocated when it first waits.
    waiter: Option<Box<Waiter>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Idle,
    Waiting,
    Reserved,
    /// It has been closed with room reserved.
    LastSend,
    /// It has been closed, or has found the channel closed.
    Closed,
}

impl<T> PollSender<T> {
    /// Wraps `sender`.
    pub fn new(sender: Sender<T>) -> Self {
        Self { sender: Some(sender), state: State::Idle, waiter: None }
    }

    /// Reserves room for the next [`send_item`](Self::send_item), unless it has done so already. It fails
    /// for good once the channel or this sender is closed.
    ///
    /// After `Pending` it may be given the only wake for some room, so poll it again or give up.
    #[inline]
    pub fn poll_reserve(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), PollSendError<T>>> {
        if let (State::Idle | State::Waiting, Some(sender)) = (self.state, &self.sender) {
            let is_new = mem::replace(&mut self.state, State::Waiting) == State::Idle;
            let reserver = sender.reserver();
            let is_reserved =
                ready!(within_budget(cx, |cx| match is_new && reserver.take_in_turn(1) {
                    true => Poll::Ready(true),
                    false => reserver.poll_one(self.waiter.get_or_insert_default(), cx.waker()),
                }));
            self.state = if is_reserved { State::Reserved } else { State::Closed };
        }
        Poll::Ready(if self.state == State::Closed { Err(PollSendError(None)) } else { Ok(()) })
    }

    /// Sends `value` into the reserved room. If this sender is closed and has none, the error holds it.
    ///
    /// # Panics
    ///
    /// If it is open and [`poll_reserve`](Self::poll_reserve) has not been ready since the last item.
    #[inline]
    #[track_caller]
    pub fn send_item(&mut self, value: T) -> Result<(), PollSendError<T>> {
        match (self.state, &self.sender) {
            (State::Reserved | State::LastSend, Some(sender)) => sender.send_reserved(value),
            (State::Closed, _) => return Err(PollSendError(Some(value))),
            _ => panic!("`send_item` called without first calling `poll_reserve`"),
        }
        self.end_send();
        Ok(())
    }

    /// Gives up its reservation or its wait for one, and returns whether it had either.
    pub fn abort_send(&mut self) -> bool {
        let Some(reserver) = self.sender.as_ref().map(Sender::reserver) else { return false };
        match self.state {
            State::Idle | State::Closed => return false,
            State::Waiting => self.waiter.iter_mut().for_each(|waiter| reserver.leave(waiter)),
            State::Reserved | State::LastSend => reserver.give_back(1),
        }
        self.end_send();
        true
    }

    /// Drops the sender, which leaves the channel open for the others. Room that is reserved stays so, for
    /// one last [`send_item`](Self::send_item) or an [`abort_send`](Self::abort_send).
    pub fn close(&mut self) {
        if let State::Reserved | State::LastSend = self.state {
            self.state = State::LastSend;
        } else {
            self.abort_send();
            (self.state, self.sender) = (State::Closed, None);
        }
    }

    /// Whether it has been closed, or has found the channel closed.
    pub fn is_closed(&self) -> bool {
        matches!(self.state, State::LastSend | State::Closed)
    }

    /// The sender, until [`close`](Self::close) is called.
    pub fn get_ref(&self) -> Option<&Sender<T>> {
        self.sender.as_ref().filter(|_| self.state != State::LastSend)
    }

    #[inline]
    fn end_send(&mut self) {
        if mem::replace(&mut self.state, State::Idle) == State::LastSend {
            (self.state, self.sender) = (State::Closed, None);
        }
    }
}

impl<T> Sink<T> for PollSender<T> {
    type Error = PollSendError<T>;

    #[inline]
    fn poll_ready(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        self.get_mut().poll_reserve(cx)
    }

    #[inline]
    fn start_send(self: Pin<&mut Self>, item: T) -> Result<(), Self::Error> {
        self.get_mut().send_item(item)
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        Poll::Ready(Ok(()))
    }

    fn poll_close(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        self.get_mut().close();
        Poll::Ready(Ok(()))
    }
}

impl<T> Clone for PollSender<T> {
    fn clone(&self) -> Self {
        let closed = || Self { sender: None, state: State::Closed, waiter: None };
        self.get_ref().cloned().map_or_else(closed, Self::new)
    }
}

impl<T> Drop for PollSender<T> {
    fn drop(&mut self) {
        self.abort_send();
    }
}

impl<T> fmt::Debug for PollSender<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PollSender").field("state", &self.state).finish_non_exhaustive()
    }
}

/// A [`PollSender`], or its channel, is closed.
#[derive(Debug)]
pub struct PollSendError<T>(Option<T>);

impl<T> PollSendError<T> {
    /// The item that was not sent, if the call was given one.
    pub fn into_inner(self) -> Option<T> {
        self.0
    }
}

impl<T> fmt::Display for PollSendError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(crate::error::CLOSED)
    }
}

impl<T: fmt::Debug> Error for PollSendError<T> {}
