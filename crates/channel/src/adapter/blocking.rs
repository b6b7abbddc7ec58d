//! The rest of a thread's call, once its common case has failed.

use std::sync::mpsc::{RecvError, RecvTimeoutError, SendError, TryRecvError, TrySendError};
use std::time::Instant;

use super::send::refused;
use crate::common::SendTimeoutError;
use crate::wait::Stop;

/// A handle on either side. Its calls send `item`, which stays if they fail, or receive into it.
pub trait Blocks {
    /// What is sent or received.
    type Item;

    /// Tries once, unless it would have to step aside. It may leave all to [`block`](Self::block).
    fn attempt(&self, item: &mut Option<Self::Item>) -> bool;

    /// Fails only if the channel is full, empty or closed. Returns whether it has failed for the last.
    fn try_exactly(&self, item: &mut Option<Self::Item>) -> bool;

    /// Follows an attempt, and waits.
    fn block(&self, item: &mut Option<Self::Item>, deadline: Option<Instant>) -> Result<(), Stop>;
}

/// Finishes a `send`.
#[inline(never)]
pub fn send<T, E: From<SendError<T>>>(handle: &impl Blocks<Item = T>, value: T) -> Result<(), E> {
    let item = &mut Some(value);
    times_out(handle, item, || None);
    refused(item)
}

/// Finishes a `try_send`.
#[inline(never)]
pub fn try_send<T, E: From<TrySendError<T>>>(
    handle: &impl Blocks<Item = T>,
    value: T,
) -> Result<(), E> {
    let mut item = Some(value);
    let is_closed = handle.try_exactly(&mut item);
    let error = if is_closed { TrySendError::Disconnected } else { TrySendError::Full };
    item.map_or(Ok(()), |value| Err(error(value).into()))
}

/// A timed send. It reads the clock only if it has to wait.
#[inline]
pub fn send_by<T, E: From<SendTimeoutError<T>>>(
    handle: &impl Blocks<Item = T>,
    item: &mut Option<T>,
    deadline: impl FnOnce() -> Option<Instant>,
) -> Result<(), E> {
    let is_late = times_out(handle, item, deadline);
    let error = if is_late { SendTimeoutError::Timeout } else { SendTimeoutError::Disconnected };
    item.take().map_or(Ok(()), |value| Err(error(value).into()))
}

/// Finishes a `recv`.
#[inline(never)]
pub fn recv<T, E: From<RecvError>>(handle: &impl Blocks<Item = T>) -> Result<T, E> {
    let mut item = None;
    times_out(handle, &mut item, || None);
    item.ok_or(RecvError.into())
}

/// Finishes a `try_recv`.
#[inline(never)]
pub fn try_recv<T, E: From<TryRecvError>>(handle: &impl Blocks<Item = T>) -> Result<T, E> {
    let mut item = None;
    let is_closed = handle.try_exactly(&mut item);
    item.ok_or(if is_closed { TryRecvError::Disconnected } else { TryRecvError::Empty }.into())
}

/// A timed receive, likewise.
#[inline]
pub fn recv_by<T, E: From<RecvTimeoutError>>(
    handle: &impl Blocks<Item = T>,
    deadline: impl FnOnce() -> Option<Instant>,
) -> Result<T, E> {
    let mut item = None;
    let is_late = times_out(handle, &mut item, deadline);
    let error = if is_late { RecvTimeoutError::Timeout } else { RecvTimeoutError::Disconnected };
    item.ok_or(error.into())
}

#[inline(always)]
fn times_out<T>(
    handle: &impl Blocks<Item = T>,
    item: &mut Option<T>,
    deadline: impl FnOnce() -> Option<Instant>,
) -> bool {
    !handle.attempt(item) && handle.block(item, deadline()) == Err(Stop::Timeout)
}
