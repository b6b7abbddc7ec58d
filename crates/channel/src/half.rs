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
use crate::{Receives, Role, Sends};

/// Side `R` of a channel. Its calls send `item`, which stays if they fail, or receive into it.
pub trait Half<R: Role> {
    /// What is sent or received.
    type Item;
    /// What a call holds while it waits.
    type Wait: Default;

    /// Whether `wait` has been woken and holds nothing else, so that it can simply be dropped if the common
    /// case succeeds now. It may say no for any reason.
    fn is_woken(&self, wait: &Self::Wait) -> bool;

    /// Tries once, unless it would have to step aside. A receive may leave all to [`poll`](Self::poll).
    unsafe fn attempt(&self, item: &mut Option<Self::Item>) -> bool;

    /// Carries a task's call on. `Ready(false)` means that the channel is closed. While a send is pending,
    /// the channel may hold its item.
    unsafe fn poll(
        &self,
        wait: &mut Self::Wait,
        item: &mut Option<Self::Item>,
        interest: Interest,
        waker: &Waker,
    ) -> Poll<bool>;

    /// Stops waiting. A send gets its item back, and a receive passes on any wake or item that has come.
    fn cancel(&self, wait: &mut Self::Wait, item: &mut Option<Self::Item>);
}

/// The sending half.
pub trait SendHalf: Half<Sends> {
    /// The error that hands a `U` back.
    type Error<U>: From<SendError<U>>;

    /// The common case of an attempt. It may fail for any reason.
    unsafe fn fast_send(&self, item: &mut Option<Self::Item>) -> bool;

    /// An attempt on the front of `items`, which returns how many it sent. It may leave all to single sends.
    unsafe fn offer_batch(&self, items: &mut VecDeque<Self::Item>) -> usize;

    /// Whether sends fail.
    fn is_closed(&self) -> bool;
}

/// The receiving half.
pub trait RecvHalf: Half<Receives> {
    /// The error of a channel that is closed and empty.
    type Error: From<RecvError>;

    /// The common case of an attempt. It may fail for any reason.
    unsafe fn fast_recv(&self) -> Option<Self::Item>;

    /// An attempt to append up to `max` items, which returns how many.
    unsafe fn accept_batch(&self, items: &mut Vec<Self::Item>, max: usize) -> usize;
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
