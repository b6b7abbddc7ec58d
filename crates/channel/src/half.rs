//! What the futures, the sink, the stream and the iterators need from a channel, so that they are
//! written once for the typed channels and for any-channel.
//!
//! # Safety
//!
//! Where a side has a sole handle, only one thread at a time may make that side's `unsafe` calls.

#![allow(clippy::missing_safety_doc, reason = "the module says it once")]

use std::collections::VecDeque;
use std::fmt;
use std::sync::mpsc::{RecvError, SendError};
use std::task::{Poll, Waker};

use crate::wait::Interest;

/// The sending half of a channel. An item that is not sent stays where it is.
pub trait SendHalf {
    /// What is sent.
    type Item;
    /// What a call holds while it waits.
    type Wait: Default;
    /// The error that hands a `U` back.
    type Error<U>: From<SendError<U>>;

    /// The common case of [`offer`](Self::offer). It may fail for any reason.
    unsafe fn fast_send(&self, item: &mut Option<Self::Item>) -> bool;

    /// Whether `wait` has been woken and holds nothing else, so that it can simply be dropped if the common
    /// case succeeds now. It may say no for any reason.
    fn is_send_woken(&self, wait: &Self::Wait) -> bool;

    /// Sends the item, unless the call would have to wait or to step aside.
    unsafe fn offer(&self, item: &mut Option<Self::Item>) -> bool;

    /// Likewise sends from the front of `items`, and returns how many. It may leave all to single sends.
    unsafe fn offer_batch(&self, items: &mut VecDeque<Self::Item>) -> usize;

    /// Sends the item, or waits. `Ready(false)` means that the channel is closed. While this is pending,
    /// the channel may hold the item.
    unsafe fn poll_send(
        &self,
        wait: &mut Self::Wait,
        item: &mut Option<Self::Item>,
        waker: &Waker,
    ) -> Poll<bool>;

    /// Stops waiting, and brings an item that the channel still holds back to `item`.
    fn cancel_send(&self, wait: &mut Self::Wait, item: &mut Option<Self::Item>);

    /// Whether sends fail.
    fn is_closed(&self) -> bool;
}

/// The receiving half of a channel.
pub trait RecvHalf {
    /// What is received.
    type Item;
    /// What a call holds while it waits.
    type Wait: Default;
    /// The error of a channel that is closed and empty.
    type Error: From<RecvError>;

    /// The common case of [`accept`](Self::accept). It may fail for any reason.
    unsafe fn fast_recv(&self) -> Option<Self::Item>;

    /// As [`SendHalf::is_send_woken`].
    fn is_recv_woken(&self, wait: &Self::Wait) -> bool;

    /// Receives into `item`, unless the call would have to wait or to step aside. It may leave that to
    /// [`poll_recv`](Self::poll_recv).
    unsafe fn accept(&self, item: &mut Option<Self::Item>) -> bool;

    /// Likewise appends up to `max` items, and returns how many.
    unsafe fn accept_batch(&self, items: &mut Vec<Self::Item>, max: usize) -> usize;

    /// Receives into `item`, or waits. `Ready` leaves it empty if the channel is closed.
    unsafe fn poll_recv(
        &self,
        wait: &mut Self::Wait,
        item: &mut Option<Self::Item>,
        interest: Interest,
        waker: &Waker,
    ) -> Poll<()>;

    /// Stops waiting, and passes on any wake or item that has come.
    fn cancel_recv(&self, wait: &mut Self::Wait);
}

/// A sender, as a sink needs it.
///
/// # Safety
///
/// Whoever owns it must have the right to the `unsafe` calls of its half.
pub unsafe trait SenderHandle: fmt::Debug {
    /// What it sends through.
    type Half: SendHalf;

    /// Its half of the channel.
    fn half(&self) -> &Self::Half;
}

/// A receiver, as iterators and streams need it.
pub trait ReceiverHandle: fmt::Debug {
    /// What it receives.
    type Item;

    /// `recv`.
    fn next_blocking(&self) -> Option<Self::Item>;

    /// `try_recv`.
    fn next_now(&self) -> Option<Self::Item>;

    /// `poll_recv`, with the given interest.
    fn poll_next_item(&mut self, interest: Interest, waker: &Waker) -> Poll<Option<Self::Item>>;

    /// Whether the last poll has found the channel closed and empty.
    fn has_ended(&self) -> bool;

    /// The `Debug` of the adapter called `name` around this receiver.
    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}
