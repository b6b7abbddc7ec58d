//! A sender or a receiver as one arm of a selection. Only this file of the selection knows the item.

use std::cell::Cell;
use std::panic::RefUnwindSafe;
use std::time::Instant;

use ringway_channel::Side::{self, Receivers, Senders};
use ringway_channel::{Control, Flavor, SendHalf, strategy_of};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;

use super::token::{Parcel, Token};
use crate::flavor::{Chan, Kind, meet};
use crate::rendezvous::{Outcome, Party};
use crate::source::Source;
use crate::timer::Timer;
use crate::{Receiver, RecvError, Sender, WaitStrategy};

/// Where an arm waits.
#[derive(Clone, Copy)]
pub enum Port<'a> {
    Queue(ChannelPort<'a>),
    Rendezvous(ChannelPort<'a>),
    Timer(&'a Timer),
    Never,
}

#[derive(Clone, Copy)]
pub struct ChannelPort<'a> {
    pub(super) control: &'a Control,
    pub(super) side: Side,
    pub(super) strategy: WaitStrategy,
}

impl Port<'_> {
    pub(super) fn sends(self) -> bool {
        matches!(self, Self::Queue(port) | Self::Rendezvous(port) if port.side == Senders)
    }

    /// When a timer's next item is due.
    pub(super) fn due(self) -> Option<Instant> {
        if let Self::Timer(timer) = self { timer.due() } else { None }
    }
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

/// A call at a rendezvous.
pub type Meeting<'a> = &'a mut dyn FnMut(&Party<'_>) -> Outcome;

/// The calls of a selection on one of its arms. A token belongs to the arm that made it.
pub trait Arm: RefUnwindSafe {
    fn port(&self) -> Port<'_>;

    /// [`Miss::WouldBlock`] unless the operation could go on, or soon can.
    fn why(&self) -> Miss;

    /// Tries once to begin the operation. It never paces itself, which would keep other arms waiting.
    fn begin(&self, turn: Turn) -> Result<Token, Miss>;

    /// Runs `call`, if this is a rendezvous. An outcome that begins no operation is the error.
    fn meet(&self, call: Meeting<'_>) -> Result<Token, Outcome>;

    fn traffic(&self) -> Seq;

    /// Undoes the beginning of an operation.
    ///
    /// # Safety
    ///
    /// The token must be this arm's.
    unsafe fn undo(&self, token: Token);
}

fn port<T>(chan: &Chan<T>, side: Side, strategy: WaitStrategy) -> Port<'_> {
    let port = ChannelPort { control: chan.control(), side, strategy };
    if chan.flavor().is_rendezvous() { Port::Rendezvous(port) } else { Port::Queue(port) }
}

/// Begins an operation on `side`. `attempt` is that of a ring or segments.
#[inline(always)]
fn begin<T>(
    chan: &Chan<T>,
    (side, turn): (Side, Turn),
    item: &mut Option<T>,
    attempt: impl FnOnce(&mut Option<T>) -> Result<Token, Miss>,
) -> Result<Token, Miss> {
    if chan.flavor().is_rendezvous() {
        let token = token_of(meet(chan, side, item, |party| party.select(turn == Turn::Defers)));
        return token
            .map_err(|why| if why == Outcome::StepsAside { Miss::Busy } else { Miss::WouldBlock });
    }
    if turn == Turn::Defers && chan.control().waiters(side).is_starving() {
        return Err(Miss::Busy);
    }
    attempt(item).or_else(unless_closed)
}

#[cold]
#[inline(never)]
fn take_slowly<T>(chan: &Chan<T>, item: &mut Option<T>) -> bool {
    // SAFETY: the channel may have many receivers.
    unsafe { chan.take(item, Budget::SPENT) }
}

/// An operation on a closed channel is ready, to fail.
#[inline]
fn unless_closed(miss: Miss) -> Result<Token, Miss> {
    if miss == Miss::Closed { Ok(Token::Nothing) } else { Err(miss) }
}

fn token_of(outcome: Option<Outcome>) -> Result<Token, Outcome> {
    match outcome.unwrap_or(Outcome::Alone) {
        Outcome::Done | Outcome::Closed => Ok(Token::Nothing),
        Outcome::Promised(key) => Ok(Token::Promised(key)),
        Outcome::Promising(promise) => Ok(Token::Promising(promise)),
        other => Err(other),
    }
}

impl<T> Arm for Sender<T> {
    fn port(&self) -> Port<'_> {
        port(self.chan(), Senders, strategy_of(&self.0))
    }

    fn why(&self) -> Miss {
        self.chan().why(Senders)
    }

    fn begin(&self, turn: Turn) -> Result<Token, Miss> {
        begin(self.chan(), (Senders, turn), &mut None, |_| {
            let has_room = match &self.chan().flavor().kind {
                Kind::Ring(ring) => ring.reserve(),
                _ => !self.chan().is_closed(),
            };
            if has_room { Ok(Token::Room) } else { Err(self.why()) }
        })
    }

    fn meet(&self, call: Meeting<'_>) -> Result<Token, Outcome> {
        token_of(meet(self.chan(), Senders, &mut None, call))
    }

    fn traffic(&self) -> Seq {
        self.chan().flavor().traffic()
    }

    unsafe fn undo(&self, token: Token) {
        self.complete(token, &mut None);
    }
}

impl<T> Sender<T> {
    /// Ends a send that has begun: with the item, or by giving it up if there is none. An item that is
    /// refused stays.
    pub(super) fn complete(&self, token: Token, item: &mut Option<T>) {
        let chan = self.chan();
        match (token, &chan.flavor().kind) {
            (Token::Promising(promise), _) => {
                meet(chan, Senders, item, |party| party.deliver(promise));
            }
            (Token::Room, Kind::Ring(ring)) => {
                let next = if ring.redeem(item) { Receivers } else { Senders };
                chan.control().waiters(next).notify(1);
            }
            // SAFETY: the channel may have many senders.
            (Token::Room, _) if item.is_some() => _ = unsafe { chan.put(item, Budget::FULL) },
            _ => {}
        }
    }
}

/// A receiver, and where it keeps the item of an operation that has begun.
pub trait Receiving: RefUnwindSafe {
    type Item;

    /// Whether that is the token.
    const USES_PARCELS: bool;

    fn source(&self) -> &Source<Self::Item>;

    /// Takes the item, and returns the token that stands for it.
    fn keep(&self, item: &mut Option<Self::Item>) -> Token;
}

/// In a `Select`, the item travels in the token.
impl<T> Receiving for Receiver<T> {
    type Item = T;

    const USES_PARCELS: bool = true;

    #[inline(always)]
    fn source(&self) -> &Source<T> {
        &self.source
    }

    #[inline]
    fn keep(&self, item: &mut Option<T>) -> Token {
        Parcel::pack(item).map_or(Token::Nothing, Token::Item)
    }
}

/// A `recv` arm of `select!`, which has room for its item on the stack.
pub struct RecvArm<'a, T> {
    source: &'a Source<T>,
    item: Cell<Option<T>>,
}

// The cell is only ever set or emptied whole.
impl<T> RefUnwindSafe for RecvArm<'_, T> {}

impl<'a, T> RecvArm<'a, T> {
    /// The arm of `receiver`.
    #[inline]
    pub fn new(receiver: &'a Receiver<T>) -> Self {
        Self { source: &receiver.source, item: Cell::new(None) }
    }

    /// The result of the arm, once it has been chosen.
    #[inline]
    pub fn complete(&self, _: Token) -> Result<T, RecvError> {
        self.item.take().ok_or(RecvError)
    }
}

impl<T> Receiving for RecvArm<'_, T> {
    type Item = T;

    const USES_PARCELS: bool = false;

    #[inline(always)]
    fn source(&self) -> &Source<T> {
        self.source
    }

    #[inline]
    fn keep(&self, item: &mut Option<T>) -> Token {
        self.item.set(item.take());
        Token::Nothing
    }
}

impl<T> Source<T> {
    /// Tries once to begin a receive into `item`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&self, turn: Turn, item: &mut Option<T>) -> Result<Token, Miss> {
        match self {
            Self::Channel(chan, _) => begin(chan, (Receivers, turn), item, |item| {
                // SAFETY: the channel may have many receivers.
                *item = unsafe { chan.fast_take() };
                if item.is_some() {
                    return Ok(Token::Nothing);
                }
                match chan.why(Receivers) {
                    Miss::Busy if take_slowly(chan, item) => Ok(Token::Nothing),
                    miss => Err(miss),
                }
            }),
            Self::Timer(timer, proof) => {
                let due = timer.try_recv(turn == Turn::Woken);
                due.map(|due| *item = Some(proof.item(due)))
                    .map_or_else(unless_closed, |()| Ok(Token::Nothing))
            }
            Self::Never => Err(Miss::WouldBlock),
        }
    }
}

impl<R: Receiving> Arm for R {
    fn port(&self) -> Port<'_> {
        match self.source() {
            Source::Channel(chan, strategy) => port(chan, Receivers, *strategy),
            Source::Timer(timer, _) => Port::Timer(timer),
            Source::Never => Port::Never,
        }
    }

    fn why(&self) -> Miss {
        match self.source() {
            Source::Channel(chan, _) => chan.why(Receivers),
            Source::Timer(timer, _) => timer.why(),
            Source::Never => Miss::WouldBlock,
        }
    }

    fn begin(&self, turn: Turn) -> Result<Token, Miss> {
        let item = &mut None;
        let token = self.source().begin(turn, item)?;
        Ok(if item.is_some() { self.keep(item) } else { token })
    }

    fn meet(&self, call: Meeting<'_>) -> Result<Token, Outcome> {
        let item = &mut None;
        let token =
            token_of(self.source().chan().and_then(|chan| meet(chan, Receivers, item, call)))?;
        Ok(if item.is_some() { self.keep(item) } else { token })
    }

    fn traffic(&self) -> Seq {
        self.source().chan().map_or(0, |chan| chan.flavor().traffic())
    }

    unsafe fn undo(&self, token: Token) {
        match token {
            Token::Item(parcel) if R::USES_PARCELS => {
                // SAFETY: this receiver packed it.
                self.source().put_back(&mut Some(unsafe { parcel.unpack() }));
            }
            Token::Promised(key) => _ = self.meet(&mut |party| party.cancel(key)),
            _ => {}
        }
    }
}
