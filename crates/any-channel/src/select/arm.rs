//! A sender or a receiver as one arm of a selection, whatever its items.

use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::task::Waker;
use std::time::Instant;

use ringway_channel::wait::{Key, Parker, Place, Progress, Style};
use ringway_channel::{Flavor, Receives, Role, Sends, style_of};
use ringway_primitives::Miss;
use ringway_primitives::pause::{Backoff, Budget};
use ringway_primitives::seq::Seq;

use super::token::{Parcel, Token};
use crate::flavor::{Caller, Chan, Claim, Kind, Met, Side, while_seated};
use crate::meeting::Meeting;
use crate::{Receiver, Sender};

/// What a selection is after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// An operation, now or never. Like a `try_` call, it is exact and may overtake waiters.
    Attempt,
    /// An operation, for which it will wait in turn.
    Operation,
    /// Only the news that an operation could go on.
    Readiness,
}

/// The calls of a selection on one of its arms. A token belongs to the arm that made it.
pub trait Arm: RefUnwindSafe {
    /// Begins the operation, if it is ready. It never paces itself, which would keep other arms waiting.
    fn try_select(&self, goal: Goal) -> Option<Token>;

    /// The same, but if it is not, stands among the channel's waiters. `Err(true)` means that no wake
    /// can be counted on. A rendezvous is waited for by [`sit`](Self::sit) instead.
    fn advance(&self, goal: Goal, place: &mut Place, waker: &Waker) -> Result<Token, bool>;

    fn leave(&self, place: &mut Place);

    /// Takes a seat if this is a rendezvous. `Err` means that the arm is worth trying again instead.
    fn sit(&self, claim: &Arc<Claim>, position: usize, waker: &Waker) -> Result<Option<Key>, ()>;

    /// Gives a seat up. If it was the one chosen, returns what has come of it.
    fn stand_up(&self, seat: Key) -> Option<Token>;

    /// Waits for the item that a receive is bound to. Returns `None` if the sender breaks its promise.
    fn settle(&self, seat: Key) -> Option<Token>;

    /// Undoes the beginning of an operation.
    ///
    /// # Safety
    ///
    /// The token must be this arm's.
    unsafe fn abandon(&self, token: Token);

    fn facts(&self) -> Facts<'_>;

    fn traffic(&self) -> Seq;

    fn sends(&self) -> bool;
}

/// What a selection has to know before it waits.
#[derive(Default)]
pub struct Facts<'a> {
    /// `None` if staying awake for the arm cannot pay.
    pub(super) style: Option<&'a Style>,
    pub(super) due: Option<Instant>,
    pub(super) is_rendezvous: bool,
}

/// What differs between a sender and a receiver.
trait Handle: RefUnwindSafe {
    type Item;
    type Role: Role;

    fn parts(&self) -> Option<(&Chan<Self::Item>, &Style)>;

    /// Begins the operation on a channel that is no rendezvous.
    fn begin(chan: &Chan<Self::Item>) -> Option<Token>;

    /// # Safety
    ///
    /// The token must be this handle's.
    unsafe fn undo(&self, token: Token);

    fn rendezvous(&self) -> Option<Meeting<'_, Self::Item>> {
        Meeting::of(
            self.parts()?.0,
            if Self::Role::SENDS { Side::Senders } else { Side::Receivers },
        )
    }
}

impl<T> Handle for Sender<T> {
    type Item = T;
    type Role = Sends;

    #[inline]
    fn parts(&self) -> Option<(&Chan<T>, &Style)> {
        Some((self.chan(), style_of(&self.0)))
    }

    #[inline]
    fn begin(chan: &Chan<T>) -> Option<Token> {
        match &chan.flavor().kind {
            Kind::Ring(ring) => ring.reserve(),
            _ => !chan.flavor().is_closed(),
        }
        .then_some(Token::Room)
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
        let is_sent = match (token, &chan.flavor().kind) {
            (Token::Bound(seat), Kind::Rendezvous(room)) => {
                room.deliver(seat, item);
                // Receivers without a seat may have been holding back for this, kept or broken.
                return chan.waiters::<Receives>().notify(usize::MAX);
            }
            (Token::Room, Kind::Ring(ring)) => {
                let is_sent = ring.redeem(item);
                if !is_sent {
                    chan.waiters::<Sends>().notify(1);
                }
                is_sent
            }
            (Token::Room, _) => {
                // SAFETY: the channel may have many senders.
                item.is_some() && unsafe { chan.flavor().try_push(item, Budget::FULL) }
            }
            _ => false,
        };
        if is_sent {
            chan.waiters::<Receives>().notify(1);
        }
    }
}

impl<T> Handle for Receiver<T> {
    type Item = T;
    type Role = Receives;

    #[inline]
    fn parts(&self) -> Option<(&Chan<T>, &Style)> {
        self.chan().zip(self.end.as_ref().map(style_of))
    }

    #[inline]
    fn begin(chan: &Chan<T>) -> Option<Token> {
        // SAFETY: the channel may have many receivers.
        Parcel::pack(&mut unsafe { chan.take(Budget::SPENT) }).map(Token::Item)
    }

    unsafe fn undo(&self, token: Token) {
        if let Token::Item(parcel) = token {
            // SAFETY: this receiver packed it.
            self.put_back(&mut Some(unsafe { parcel.unpack::<T>() }));
        }
    }
}

/// The token for what has come of a rendezvous, where `item` is one that was received.
fn token_of<T>(met: Met, item: &mut Option<T>) -> Option<Token> {
    match met {
        Met::Done => Parcel::pack(item).map(Token::Item),
        Met::Bound(seat) => Some(Token::Bound(seat)),
        Met::Closed => Some(Token::Nothing),
        Met::Nobody | Met::Seated(_) => None,
    }
}

#[inline(never)]
fn try_meet<T>(meeting: &Meeting<'_, T>) -> Option<Token> {
    let item = &mut None;
    match meeting.side {
        Side::Senders => token_of(meeting.room.promise(), item),
        Side::Receivers => token_of(meeting.arrive(Caller::Thread, item, None), item),
    }
}

impl<H: Handle> Arm for H {
    #[inline]
    fn try_select(&self, goal: Goal) -> Option<Token> {
        let (chan, _) = self.parts()?;
        if goal == Goal::Readiness {
            return (chan.why::<H::Role>() != Miss::WouldBlock).then_some(Token::Nothing);
        }
        if let Some(meeting) = self.rendezvous() {
            return try_meet(&meeting);
        }
        if goal == Goal::Operation && !chan.admits::<H::Role>() {
            return None;
        }
        let mut backoff = Backoff::new();
        loop {
            if let Some(token) = H::begin(chan) {
                return Some(token);
            }
            match chan.why::<H::Role>() {
                Miss::Closed => return Some(Token::Nothing),
                Miss::Busy if goal == Goal::Attempt => backoff.wait(),
                Miss::Busy if backoff.spin() => {}
                Miss::Busy | Miss::WouldBlock => return None,
            }
        }
    }

    fn advance(&self, goal: Goal, place: &mut Place, waker: &Waker) -> Result<Token, bool> {
        let (chan, _) = self.parts().ok_or(false)?;
        let (mut token, begins) = (None, goal != Goal::Readiness);
        if let Some(meeting) = self.rendezvous().filter(|_| begins) {
            return try_meet(&meeting).ok_or(false);
        }
        let attempt = |_| {
            token = if begins { H::begin(chan) } else { self.try_select(goal) };
            token.is_some()
        };
        match place.advance::<_, H::Role>(chan, waker, begins, attempt) {
            Progress::Done | Progress::Closed => Ok(token.unwrap_or(Token::Nothing)),
            progress => Err(progress == Progress::Held),
        }
    }

    fn leave(&self, place: &mut Place) {
        self.parts().into_iter().for_each(|(chan, _)| place.leave(chan.waiters::<H::Role>()));
    }

    fn sit(&self, claim: &Arc<Claim>, position: usize, waker: &Waker) -> Result<Option<Key>, ()> {
        let Some(meeting) = self.rendezvous() else { return Ok(None) };
        let seat = meeting.room.sit(meeting.side, claim, position, waker).ok_or(())?;
        while_seated(|| meeting.announce());
        Ok(Some(seat))
    }

    fn stand_up(&self, seat: Key) -> Option<Token> {
        let (meeting, item) = (self.rendezvous()?, &mut None);
        token_of(meeting.room.try_leave(meeting.side, seat, item), item)
    }

    fn settle(&self, seat: Key) -> Option<Token> {
        let (meeting, (_, style), item) = (self.rendezvous()?, self.parts()?, &mut None);
        let met =
            Parker::with(|parker| meeting.sit_out(Met::Bound(seat), item, parker, style, None));
        token_of(met.ok()?, item)
    }

    unsafe fn abandon(&self, token: Token) {
        // SAFETY: the caller's promise.
        unsafe { self.undo(token) };
    }

    fn facts(&self) -> Facts<'_> {
        self.parts().map_or_else(Facts::default, |(chan, style)| Facts {
            style: (!matches!(chan.flavor().kind, Kind::Timer(_))).then_some(style),
            due: chan.flavor().due(),
            is_rendezvous: self.rendezvous().is_some(),
        })
    }

    fn traffic(&self) -> Seq {
        self.parts().map_or(0, |(chan, _)| chan.flavor().traffic())
    }

    #[inline]
    fn sends(&self) -> bool {
        H::Role::SENDS
    }
}
