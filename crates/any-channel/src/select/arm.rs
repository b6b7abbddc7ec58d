//! A sender or a receiver as one arm of a selection. Only this file of the selection knows the item.

use std::cell::Cell;
use std::panic::RefUnwindSafe;

use ringway_channel::Side::{Receivers, Senders};
use ringway_channel::wait::{Blocking, Limit, Ticket, attempt};
use ringway_channel::{End, Flavor, Many, Receives, Role, link_of};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Mutex;

use super::token::{Parcel, Token};
use crate::channel::{Any, Link};
use crate::rendezvous::{Lines, Visit, meet};
use crate::timer::Timer;
use crate::{Receiver, RecvError};

/// Where an arm waits.
#[derive(Clone, Copy)]
pub enum Port<'a> {
    /// With its lines, if it is a rendezvous.
    Channel(Blocking<'a>, Option<&'a Mutex<Lines>>),
    Timer(&'a Timer),
}

/// How an attempt stands to those who are waiting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// It may overtake them, like a `try_` call.
    Overtakes,
    /// It is told [`Miss::Busy`] if one is starving, and so can step aside.
    Defers,
    /// It has waited itself.
    Woken,
}

/// The calls of a selection on one of its arms. A token belongs to the arm that made it.
pub trait Arm: RefUnwindSafe {
    fn port(&self) -> Port<'_>;

    /// [`Miss::WouldBlock`] unless the operation could go on, or soon can.
    fn why(&self) -> Miss;

    fn traffic(&self) -> Seq;

    /// Tries once to begin the operation. It never paces itself, which would keep other arms waiting.
    fn begin(&self, turn: Turn, parcel: &Cell<Parcel>) -> Result<Token, Miss>;

    /// Has a receive that has met a partner wait for the item. Returns `None` if that does not come.
    fn collect(&self, ticket: Ticket, parcel: &Cell<Parcel>) -> Option<Token>;

    /// Undoes the beginning of an operation.
    ///
    /// # Safety
    ///
    /// The token must be this arm's, and the parcel must have come with it.
    unsafe fn undo(&self, token: Token, parcel: Parcel);
}

/// A handle, and where it keeps the item of a receive that has begun.
pub trait Handle: RefUnwindSafe {
    type Item;
    type Role: Role;

    fn link(&self) -> &Link<Self::Item, Self::Role>;

    /// Takes the item, if there is one, and returns the token that stands for it.
    fn keep(&self, item: &mut Option<Self::Item>, parcel: &Cell<Parcel>) -> Token;
}

/// In a `Select`, the item travels in the parcel.
impl<T, R: Role> Handle for End<Any<T>, Many, R> {
    type Item = T;
    type Role = R;

    fn link(&self) -> &Link<T, R> {
        link_of(self)
    }

    fn keep(&self, item: &mut Option<T>, parcel: &Cell<Parcel>) -> Token {
        let Some(item) = item.take() else { return Token::Nothing };
        parcel.set(Parcel::pack(item));
        Token::Item
    }
}

/// A `recv` arm of `select!`, which has room for its item on the stack.
pub struct RecvArm<'a, T>(&'a Link<T, Receives>, Cell<Option<T>>);

// The cell is only ever set or emptied whole.
impl<T> RefUnwindSafe for RecvArm<'_, T> {}

impl<'a, T> RecvArm<'a, T> {
    /// The arm of `receiver`.
    pub fn new(receiver: &'a Receiver<T>) -> Self {
        Self(link_of(receiver), Cell::new(None))
    }

    /// The result of the arm, once it has been chosen.
    pub fn complete(&self, _: Token) -> Result<T, RecvError> {
        self.1.take().ok_or(RecvError)
    }
}

impl<T> Handle for RecvArm<'_, T> {
    type Item = T;
    type Role = Receives;

    fn link(&self) -> &Link<T, Receives> {
        self.0
    }

    fn keep(&self, item: &mut Option<T>, _: &Cell<Parcel>) -> Token {
        self.1.set(item.take());
        Token::Nothing
    }
}

impl<H: Handle> Arm for H {
    fn port(&self) -> Port<'_> {
        match self.link() {
            Link::Queue(side) => {
                Port::Channel(side.blocking(), side.flavor.rendezvous().map(|it| &it.lines))
            }
            Link::Timer(timer) => Port::Timer(timer),
        }
    }

    fn why(&self) -> Miss {
        match self.link() {
            Link::Queue(side) => side.why(H::Role::SIDE),
            Link::Timer(timer) => timer.why(),
        }
    }

    fn traffic(&self) -> Seq {
        self.link().side().map_or(0, |side| side.flavor.traffic())
    }

    fn begin(&self, turn: Turn, parcel: &Cell<Parcel>) -> Result<Token, Miss> {
        let item = &mut None;
        match begin(self.link(), turn, item) {
            Ok(_) if item.is_some() => Ok(self.keep(item, parcel)),
            // An operation on a closed channel is ready, to fail.
            Err(Miss::Closed) => Ok(Token::Nothing),
            outcome => outcome,
        }
    }

    fn collect(&self, ticket: Ticket, parcel: &Cell<Parcel>) -> Option<Token> {
        if H::Role::SIDE == Senders {
            return Some(Token::Met(ticket));
        }
        let (item, visit) = (&mut None, &mut Visit::at(ticket));
        let outcome = meet(self.link(), item, visit, |party| party.block(&Limit::Now))?;
        (outcome != Err(Miss::WouldBlock)).then(|| self.keep(item, parcel))
    }

    unsafe fn undo(&self, token: Token, parcel: Parcel) {
        match token {
            _ if H::Role::SIDE == Senders => complete(self.link(), token, &mut None),
            Token::Item => {
                // SAFETY: this receiver packed it.
                put_back(self.link(), Visit::default(), &mut Some(unsafe { parcel.unpack() }));
            }
            Token::Met(ticket) => put_back(self.link(), Visit::at(ticket), &mut None),
            _ => {}
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn begin<T, R: Role>(link: &Link<T, R>, turn: Turn, item: &mut Option<T>) -> Result<Token, Miss> {
    let side = match link {
        Link::Queue(side) => side,
        Link::Timer(timer) => {
            return timer.fill(item, timer.try_recv(turn == Turn::Woken)).map(|()| Token::Nothing);
        }
    };
    if turn == Turn::Defers && side.control.waiters(R::SIDE).is_starving() {
        return Err(Miss::Busy);
    }
    if let Some(promise) = meet(link, item, &mut Visit::default(), |party| party.select()) {
        return Ok(promise?.map_or(Token::Nothing, Token::Met));
    }
    if R::SIDE == Senders {
        return if side.flavor.reserve() { Ok(Token::Room) } else { Err(side.why(Senders)) };
    }
    // SAFETY: the channel may have many receivers.
    *item = unsafe { side.fast_pop(Some, || None) };
    let miss = if item.is_some() { return Ok(Token::Nothing) } else { side.why(Receivers) };
    // SAFETY: likewise.
    let is_taken =
        miss == Miss::Busy && attempt(&mut unsafe { side.call::<R>(item) }, Budget::SPENT);
    if is_taken { Ok(Token::Nothing) } else { Err(miss) }
}

/// Ends a send that has begun: with the item, or by giving it up if there is none. An item that is refused
/// stays.
pub(super) fn complete<T, R: Role>(link: &Link<T, R>, token: Token, item: &mut Option<T>) {
    match token {
        Token::Met(ticket) => _ = meet(link, item, &mut Visit::at(ticket), |party| party.deliver()),
        Token::Room => {
            let next = if link.queue().flavor.redeem(item) { Receivers } else { Senders };
            link.queue().control.waiters(next).notify(1);
        }
        _ => {}
    }
}

/// Makes an item that was taken and not used the next to be received, or gives up one that is to come.
fn put_back<T, R: Role>(link: &Link<T, R>, mut visit: Visit, item: &mut Option<T>) {
    if let Link::Timer(timer) = link {
        item.iter().for_each(|due| timer.put_back(due));
    } else if meet(link, item, &mut visit, |party| party.cancel()).is_none() {
        link.queue().flavor.put_back(item);
        link.queue().announce(Senders, 1);
    }
}
