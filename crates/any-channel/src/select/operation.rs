//! An operation that has been selected, and has to be completed.

use std::{fmt, mem, ptr, thread};

use super::arm::Arm;
use super::run::{Chosen, Entry, await_promise};
use super::token::Token;
use crate::{Receiver, RecvError, SendError, Sender};

/// An operation that a [`Select`](crate::Select) has begun. Complete it with [`send`](Self::send) or
/// [`recv`](Self::recv).
///
/// # Panics
///
/// If it is dropped instead. The operation is undone first, so no item is lost and the channel stays
/// usable.
#[must_use = "a selected operation has to be completed"]
pub struct SelectedOperation<'a> {
    entry: Entry<'a>,
    /// `None` once it has been completed.
    token: Option<Token>,
}

impl<'a> SelectedOperation<'a> {
    #[inline]
    pub(super) fn new(entries: &[Entry<'a>], (position, token): Chosen) -> Self {
        Self { entry: entries[position], token: Some(token) }
    }

    /// The index that the operation was given when it was added.
    #[inline]
    pub fn index(&self) -> usize {
        self.entry.index
    }

    /// Completes a send. It hands the item back if the channel is closed. It does not block, but on a
    /// bounded channel it **may wait** for a receiver that is halfway through freeing the room.
    ///
    /// # Panics
    ///
    /// If `s` is not the very sender that was selected: a clone will not do.
    #[track_caller]
    pub fn send<T>(self, s: &Sender<T>, msg: T) -> Result<(), SendError<T>> {
        send(s, self.into_token(s, "sender"), &mut Some(msg))
    }

    /// Completes a receive. It fails if the channel is closed and empty.
    ///
    /// It does not block, unless [`try_select`](crate::Select::try_select) has met another selection at a
    /// rendezvous. Then it **blocks** for that message or, should that never be sent, for the next.
    ///
    /// # Panics
    ///
    /// If `r` is not the very receiver that was selected: a clone will not do.
    #[track_caller]
    #[inline]
    pub fn recv<T>(self, r: &Receiver<T>) -> Result<T, RecvError> {
        let mut token = self.into_token(r, "receiver");
        if let Token::Promised(key) = token {
            match await_promise(r, key) {
                Some(kept) => token = kept,
                None => return r.recv(),
            }
        }
        match token {
            // SAFETY: `r` is the receiver that packed it, and a receiver is invariant in its items.
            Token::Item(parcel) => Ok(unsafe { parcel.unpack() }),
            _ => Err(RecvError),
        }
    }

    /// The token, once `handle` is known to be its arm. The arm is still borrowed, so no other handle can
    /// have its address.
    #[track_caller]
    #[inline]
    fn into_token(mut self, handle: &impl Arm, kind: &str) -> Token {
        assert!(
            ptr::addr_eq(self.entry.arm, handle),
            "this {kind} is not the one that was selected"
        );
        self.token.take().unwrap_or(Token::Nothing)
    }
}

pub(super) fn send<T>(
    sender: &Sender<T>,
    token: Token,
    item: &mut Option<T>,
) -> Result<(), SendError<T>> {
    sender.complete(token, item);
    mem::take(item).map_or(Ok(()), |refused| Err(SendError(refused)))
}

impl Drop for SelectedOperation<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(token) = self.token.take() {
            // SAFETY: the token is that of the entry's arm.
            unsafe { self.entry.arm.undo(token) };
            assert!(
                thread::panicking(),
                "a `SelectedOperation` was dropped without being completed"
            );
        }
    }
}

impl fmt::Debug for SelectedOperation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("SelectedOperation { .. }")
    }
}
