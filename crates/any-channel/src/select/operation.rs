//! An operation that has been selected, and has to be completed.

use std::cell::Cell;
use std::{fmt, ptr, thread};

use super::arm::{Arm, Handle, complete};
use super::run::Entry;
use super::token::{Parcel, Token};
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
    pub(super) entry: Entry<'a>,
    /// `None` once it has been completed.
    pub(super) token: Option<Token>,
    pub(super) parcel: Parcel,
}

impl SelectedOperation<'_> {
    /// The index that the operation was given when it was added.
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
        let parcel = Cell::new(self.parcel);
        let token = match self.into_token(r, "receiver") {
            Token::Met(ticket) => r.collect(ticket, &parcel),
            token => Some(token),
        };
        match token {
            // SAFETY: `r` is the receiver that packed it, a receiver is invariant in its items, and the
            // operation has given up its token.
            Some(Token::Item) => Ok(unsafe { parcel.get().unpack() }),
            Some(_) => Err(RecvError),
            None => r.recv(),
        }
    }

    /// The token, once `handle` is known to be its arm. The arm is still borrowed, so no other handle can
    /// have its address.
    #[track_caller]
    fn into_token(mut self, handle: &impl Arm, kind: &str) -> Token {
        let is_selected = ptr::addr_eq(self.entry.arm, handle);
        assert!(is_selected, "this {kind} is not the one that was selected");
        self.token.take().unwrap_or(Token::Nothing)
    }
}

pub(super) fn send<T>(
    s: &Sender<T>,
    token: Token,
    item: &mut Option<T>,
) -> Result<(), SendError<T>> {
    complete(s.link(), token, item);
    item.take().map_or(Ok(()), |refused| Err(SendError(refused)))
}

impl Drop for SelectedOperation<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(token) = self.token.take() {
            // SAFETY: the token and the parcel are those of the entry's arm.
            unsafe { self.entry.arm.undo(token, self.parcel) };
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
