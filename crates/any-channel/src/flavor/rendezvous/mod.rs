//! A channel with no room, in which a send and a receive meet.
//!
//! Whoever comes first takes a seat in its side's line. Whoever comes second takes the first seat out of
//! the other line, and settles the matter. Everything happens under one lock, except the waking.
//!
//! ```text
//!  sender's seat     Waiting --a receiver takes the item--> Done
//!                       '--it is a selection, with no item yet--> Paired(receiver's seat)
//!  receiver's seat   Waiting --a sender gives an item--> Done
//!                       '--a selection will--> Expecting --> Done, or Broken if it does not
//!  either            Waiting --the channel is closed--> Broken
//! ```
//!
//! Invariant: a seat is in line only while it is `Waiting`, or is a sender's and `Deserted`. Its owner
//! removes it, or marks it `Deserted` for its partner to remove. A selection sits in several channels,
//! and its [`Claim`] lets only one of them have it.

mod claim;
mod room;

use std::sync::Arc;
use std::task::Waker;

use ringway_channel::wait::{Key, contain};
use ringway_primitives::Miss;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::{Mutex, MutexGuard, lock};

use self::claim::is_seated;
pub(crate) use self::claim::{Claim, while_seated};
use self::room::{Room, State};

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Senders,
    Receivers,
}

impl Side {
    fn other(self) -> Self {
        match self {
            Self::Senders => Self::Receivers,
            Self::Receivers => Self::Senders,
        }
    }
}

/// What has come of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Met {
    /// The item has changed hands.
    Done,
    Closed,
    /// There is no partner, and the caller has no seat.
    Nobody,
    /// The caller has this seat in line.
    Seated(Key),
    /// The caller is bound to a partner through this receiver's seat, and the item is yet to come.
    Bound(Key),
}

/// Who makes a call. A thread that meets a selection waits for its item, and a task does not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Caller {
    Thread,
    Task,
}

pub(crate) struct Rendezvous<T>(Mutex<Room<T>>);

impl<T> Default for Rendezvous<T> {
    fn default() -> Self {
        Self(Mutex::new(Room::new()))
    }
}

/// The calls that return `Seated`, and those that may leave an item behind, leave it to their caller to
/// wake those who watch the channel from its waiters.
impl<T> Rendezvous<T> {
    /// Gives the item to a waiting receiver. If there is none, and `waker` is given, sits down with it.
    pub(crate) fn send(&self, item: &mut Option<T>, mut waker: Option<Waker>) -> Met {
        self.locked(|room| {
            if room.is_closed {
                (Met::Closed, None)
            } else if let Some(receiver) = room.choose(Side::Receivers) {
                (Met::Done, room.give(receiver, item))
            } else if waker.is_some() {
                let key = room.sit(Side::Senders, waker.take());
                std::mem::swap(&mut room.seat(Side::Senders, key).item, item);
                (Met::Seated(key), None)
            } else {
                (Met::Nobody, None)
            }
        })
    }

    /// Takes the item of a waiting sender. If there is none, and `waker` is given, sits down.
    pub(crate) fn receive(
        &self,
        caller: Caller,
        item: &mut Option<T>,
        mut waker: Option<Waker>,
    ) -> Met {
        let with_selections = caller == Caller::Task || !is_seated();
        self.locked(|room| {
            let Some(sender) = room.choose_among(Side::Senders, with_selections) else {
                return match waker {
                    _ if room.is_closed => (Met::Closed, None),
                    Some(_) => (Met::Seated(room.sit(Side::Receivers, waker.take())), None),
                    None => (Met::Nobody, None),
                };
            };
            let seat = room.seat(Side::Senders, sender);
            std::mem::swap(&mut seat.item, item);
            if seat.state == State::Deserted {
                (Met::Done, room.remove(Side::Senders, sender))
            } else if item.is_some() {
                (Met::Done, seat.settle(State::Done))
            } else {
                let own = room.add(Side::Receivers, State::Expecting, waker.take());
                (Met::Bound(own), room.seat(Side::Senders, sender).settle(State::Paired(own)))
            }
        })
    }

    /// A receive that never waits. A selection that it meets delivers to whoever receives next.
    pub(super) fn try_pop(&self) -> Option<T> {
        let mut item = None;
        if self.room().awaits_orphan() {
            return None;
        }
        if let Met::Bound(own) = self.receive(Caller::Task, &mut item, None) {
            self.leave(Side::Receivers, own, &mut item);
        }
        item
    }

    /// Binds a waiting receiver to an item that [`deliver`](Self::deliver) will bring.
    pub(crate) fn promise(&self) -> Met {
        let mut room = self.room();
        match room.choose(Side::Receivers) {
            Some(receiver) => {
                room.seat(Side::Receivers, receiver).state = State::Expecting;
                Met::Bound(receiver)
            }
            None if room.is_closed => Met::Closed,
            None => Met::Nobody,
        }
    }

    /// Keeps a promise and takes the item, or breaks it if there is no item or the channel is closed.
    pub(crate) fn deliver(&self, receiver: Key, item: &mut Option<T>) {
        self.locked(|room| {
            let is_accepted = item.is_some() && !room.is_closed;
            let seat = room.seat(Side::Receivers, receiver);
            let waker = match seat.state {
                State::Deserted => {
                    room.remove(Side::Receivers, receiver);
                    room.orphans -= 1;
                    is_accepted.then(|| room.put_back(item)).flatten()
                }
                _ if is_accepted => room.give(receiver, item),
                _ => seat.settle(State::Broken),
            };
            ((), waker)
        });
    }

    /// Seats one arm of a selection, unless it could go on at once.
    pub(crate) fn sit(
        &self,
        side: Side,
        claim: &Arc<Claim>,
        arm: usize,
        waker: &Waker,
    ) -> Option<Key> {
        let (waker, mut room) = (waker.clone(), self.room());
        let with_selections = matches!(side, Side::Senders) || !is_seated();
        let counts = |other: &Arc<Claim>| with_selections && !Arc::ptr_eq(other, claim);
        if room.is_closed || room.has_partner(side.other(), counts) {
            drop(room);
            return None;
        }
        let key = room.sit(side, Some(waker));
        room.seat(side, key).selection = Some((claim.clone(), arm));
        Some(key)
    }

    /// Sees what has come of a seat. If nothing has, it stays and `waker` will be woken. Otherwise the
    /// seat goes, and any item in it moves to `item`.
    pub(crate) fn poll(&self, side: Side, key: Key, item: &mut Option<T>, waker: &Waker) -> Met {
        let mut spare = None;
        loop {
            let mut room = self.room();
            let seat = room.seat(side, key);
            let met = match seat.state {
                State::Waiting => Met::Seated(key),
                State::Expecting => Met::Bound(key),
                _ => return Self::vacate(room, side, key, item),
            };
            let is_current = seat.waker.as_ref().is_some_and(|held| held.will_wake(waker));
            if spare.is_some() {
                std::mem::swap(&mut seat.waker, &mut spare);
            } else if !is_current {
                drop(room);
                spare = Some(waker.clone());
                continue;
            }
            drop(room);
            contain(|| drop(spare));
            return met;
        }
    }

    /// Gives up a seat, unless it is a receiver's that is `Bound`. Any item in it moves to `item`.
    pub(crate) fn try_leave(&self, side: Side, key: Key, item: &mut Option<T>) -> Met {
        let mut room = self.room();
        match room.seat(side, key).state {
            State::Expecting => Met::Bound(key),
            _ => Self::vacate(room, side, key, item),
        }
    }

    /// Gives up a seat in any case. An item that comes for it later goes to the next receiver.
    pub(crate) fn leave(&self, side: Side, key: Key, item: &mut Option<T>) {
        let mut room = self.room();
        let seat = room.seat(side, key);
        if seat.state == State::Expecting {
            let waker = seat.settle(State::Deserted);
            room.orphans += 1;
            drop(room);
            contain(|| drop(waker));
        } else {
            Self::vacate(room, side, key, item);
        }
    }

    pub(super) fn put_back(&self, item: &mut Option<T>) {
        self.locked(|room| ((), room.put_back(item)));
    }

    /// What stands in the way of a call on `side`.
    pub(super) fn why_not(&self, side: Side) -> Miss {
        let mut room = self.room();
        match room.has_partner(side.other(), |_| true) {
            _ if matches!(side, Side::Receivers) && room.awaits_orphan() => Miss::WouldBlock,
            true => Miss::Busy,
            false if room.is_closed => Miss::Closed,
            false => Miss::WouldBlock,
        }
    }

    /// Sends everybody in line away. Items that have been accepted stay.
    pub(super) fn close(&self) {
        let (mut room, mut wakers) = (self.room(), Vec::new());
        room.is_closed = true;
        for side in [Side::Senders, Side::Receivers] {
            let mut next = room.line(side).front();
            while let Some(key) = next {
                next = room.line(side).behind(key);
                if room.seat(side, key).state == State::Waiting {
                    room.line(side).step_out(key);
                    wakers.extend(room.seat(side, key).settle(State::Broken));
                }
            }
        }
        drop(room);
        wakers.into_iter().for_each(|waker| _ = contain(|| waker.wake()));
    }

    pub(super) fn is_closed(&self) -> bool {
        self.room().is_closed
    }

    pub(super) fn traffic(&self) -> Seq {
        self.room().meetings
    }

    fn vacate(
        mut room: MutexGuard<'_, Room<T>>,
        side: Side,
        key: Key,
        item: &mut Option<T>,
    ) -> Met {
        let seat = room.seat(side, key);
        std::mem::swap(&mut seat.item, item);
        let met = match seat.state {
            State::Done => Met::Done,
            State::Paired(receiver) => Met::Bound(receiver),
            _ => Met::Nobody,
        };
        let waker = room.remove(side, key);
        drop(room);
        contain(|| drop(waker));
        met
    }

    /// Runs `body` under the lock, and then wakes whom it returns.
    #[inline]
    fn locked<R>(&self, body: impl FnOnce(&mut Room<T>) -> (R, Option<Waker>)) -> R {
        let (outcome, waker) = body(&mut self.room());
        if let Some(waker) = waker {
            contain(|| waker.wake());
        }
        outcome
    }

    #[inline]
    fn room(&self) -> MutexGuard<'_, Room<T>> {
        lock(&self.0)
    }
}
