//! Batches that wait. A batch waits as a single call does, for its first item, and so takes turns like one.

use std::collections::VecDeque;
use std::sync::mpsc::{RecvError, SendError};

use crate::{Blocks, RecvHalf, SendHalf};

/// The first item of a batch, which goes back to the front unless it is taken.
pub(super) struct Front<'a, T> {
    items: &'a mut VecDeque<T>,
    pub(super) item: Option<T>,
}

impl<'a, T> Front<'a, T> {
    pub(super) fn take(items: &'a mut VecDeque<T>) -> Self {
        Self { item: items.pop_front(), items }
    }

    /// For an item that the channel holds.
    pub(super) fn empty(items: &'a mut VecDeque<T>) -> Self {
        Self { item: None, items }
    }
}

impl<T> Drop for Front<'_, T> {
    fn drop(&mut self) {
        if let Some(unsent) = self.item.take() {
            self.items.push_front(unsent);
        }
    }
}

/// Sends all of `items`, through `half` or else one at a time through its `handle`.
///
/// # Safety
///
/// The caller must have the right to the `unsafe` calls of `half`.
pub unsafe fn send_batch<H: SendHalf>(
    half: &H,
    handle: &impl Blocks<Item = H::Item>,
    items: &mut VecDeque<H::Item>,
) -> Result<usize, H::Error<()>> {
    let total = items.len();
    while !items.is_empty() {
        // SAFETY: the caller's promise.
        if unsafe { half.offer_batch(items) } == 0
            && handle.block(&mut Front::take(items).item, None).is_err()
        {
            return Err(SendError(()).into());
        }
    }
    Ok(total)
}

/// Appends from one to `max` items. If `half` has none, its `handle` blocks for one.
///
/// # Safety
///
/// The caller must have the right to the `unsafe` calls of `half`.
pub unsafe fn recv_batch<H: RecvHalf>(
    half: &H,
    handle: &impl Blocks<Item = H::Item>,
    items: &mut Vec<H::Item>,
    max: usize,
) -> Result<usize, H::Error> {
    // SAFETY: the caller's promise.
    let count = unsafe { half.accept_batch(items, max) };
    if count > 0 || max == 0 {
        return Ok(count);
    }
    let mut first = None;
    _ = handle.block(&mut first, None);
    // SAFETY: the caller's promise.
    unsafe { finish_recv_batch(half, &mut first, items, max) }
}

/// Appends the item that a batch has waited for, and what has come behind it.
///
/// # Safety
///
/// As for [`recv_batch`].
pub(super) unsafe fn finish_recv_batch<H: RecvHalf>(
    half: &H,
    first: &mut Option<H::Item>,
    items: &mut Vec<H::Item>,
    max: usize,
) -> Result<usize, H::Error> {
    let Some(item) = first.take() else { return Err(RecvError.into()) };
    items.push(item);
    // SAFETY: the caller's promise.
    Ok(1 + unsafe { half.accept_batch(items, max - 1) })
}
