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

use std::sync::Arc;
use std::task::Waker;

use ringway_channel::wait::{Key, List, contain};
use ringway_primitives::Miss;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_primitives::sync::{AtomicUsize, Mutex, MutexGuard, lock};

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

/// Which of a selection's seats has been chosen. The seat's lock orders all that follows from it.
pub(crate) struct Claim(AtomicUsize);

impl Claim {
    const OPEN: usize = usize::MAX;
    const WITHDRAWN: usize = usize::MAX - 1;

    pub(crate) fn new() -> Arc<Self> {
        Arc::new(Self(AtomicUsize::new(Self::OPEN)))
    }

    /// Lets no seat be chosen from now on. Returns the arm of the one that already has been.
    pub(crate) fn withdraw(&self) -> Option<usize> {
        self.0.compare_exchange(Self::OPEN, Self::WITHDRAWN, Relaxed, Relaxed).err()
    }

    fn choose(&self, arm: usize) -> bool {
        self.0.compare_exchange(Self::OPEN, arm, Relaxed, Relaxed).is_ok()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    Paired(Key),
    Expecting,
    Done,
    Broken,
    Deserted,
}

struct Seat<T> {
    state: State,
    waker: Option<Waker>,
    selection: Option<(Arc<Claim>, usize)>,
    item: Option<T>,
}

impl<T> Seat<T> {
    /// Changes the state, and returns the waker for the caller to wake once it has unlocked.
    fn settle(&mut self, state: State) -> Option<Waker> {
        self.state = state;
        self.waker.take()
    }
}

struct Room<T> {
    is_closed: bool,
    meetings: Seq,
    /// How many receivers' seats are `Deserted`. Each will bring an item for whoever receives next.
    orphans: usize,
    lines: [List<Seat<T>>; 2],
}

pub(crate) struct Rendezvous<T>(Mutex<Room<T>>);

impl<T> Default for Rendezvous<T> {
    fn default() -> Self {
        Self(Mutex::new(Room {
            is_closed: false,
            meetings: 0,
            orphans: 0,
            lines: Default::default(),
        }))
    }
}

impl<T> Room<T> {
    fn line(&mut self, side: Side) -> &mut List<Seat<T>> {
        &mut self.lines[side as usize]
    }

    fn seat(&mut self, side: Side, key: Key) -> &mut Seat<T> {
        self.line(side).get(key).expect("a seat stays until its owner or its partner removes it")
    }

    fn add(&mut self, side: Side, state: State, waker: Option<Waker>) -> Key {
        self.line(side).insert(Seat { state, waker, selection: None, item: None })
    }

    fn sit(&mut self, side: Side, waker: Option<Waker>) -> Key {
        let key = self.add(side, State::Waiting, waker);
        self.line(side).line_up(key, false);
        key
    }

    /// Removes a seat that holds no item, and returns its waker to be dropped outside the lock.
    fn remove(&mut self, side: Side, key: Key) -> Option<Waker> {
        let waker = self.seat(side, key).waker.take();
        self.line(side).remove(key);
        waker
    }

    /// Takes the first seat of `side` that can still be had out of the line.
    fn choose(&mut self, side: Side) -> Option<Key> {
        loop {
            let key = self.line(side).front()?;
            self.line(side).step_out(key);
            if self.seat(side, key).selection.as_ref().is_none_or(|(claim, arm)| claim.choose(*arm))
            {
                self.meetings = self.meetings.wrapping_add(1);
                return Some(key);
            }
        }
    }

    /// Whether [`choose`](Self::choose) would find a seat, other than those of the selection `own`.
    fn has_partner(&mut self, side: Side, own: Option<&Arc<Claim>>) -> bool {
        let mut next = self.line(side).front();
        while let Some(key) = next {
            let is_open = |(claim, _): &(Arc<Claim>, usize)| {
                own.is_none_or(|own| !Arc::ptr_eq(own, claim))
                    && claim.0.load(Relaxed) == Claim::OPEN
            };
            if self.seat(side, key).selection.as_ref().is_none_or(is_open) {
                return true;
            }
            next = self.line(side).behind(key);
        }
        false
    }

    /// Whether an item is on its way to a receiver without a seat. Until it has come, those take no
    /// other, or one poll could set off every selection that is waiting to send.
    fn awaits_orphan(&self) -> bool {
        self.orphans > 0 && !self.is_closed
    }

    fn give(&mut self, receiver: Key, item: &mut Option<T>) -> Option<Waker> {
        let seat = self.seat(Side::Receivers, receiver);
        std::mem::swap(&mut seat.item, item);
        seat.settle(State::Done)
    }

    /// Gives the item to a waiting receiver, or leaves it at the front for the next.
    fn put_back(&mut self, item: &mut Option<T>) -> Option<Waker> {
        if let Some(receiver) = self.choose(Side::Receivers) {
            return self.give(receiver, item);
        }
        let key = self.add(Side::Senders, State::Deserted, None);
        std::mem::swap(&mut self.seat(Side::Senders, key).item, item);
        self.line(Side::Senders).line_up(key, true);
        None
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
    pub(crate) fn receive(&self, item: &mut Option<T>, mut waker: Option<Waker>) -> Met {
        self.locked(|room| {
            let Some(sender) = room.choose(Side::Senders) else {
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
        if let Met::Bound(own) = self.receive(&mut item, None) {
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
        if room.is_closed || room.has_partner(side.other(), Some(claim)) {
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
        match room.has_partner(side.other(), None) {
            _ if matches!(side, Side::Receivers) && room.awaits_orphan() => Miss::Wanting,
            true => Miss::Busy,
            false if room.is_closed => Miss::Closed,
            false => Miss::Wanting,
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
