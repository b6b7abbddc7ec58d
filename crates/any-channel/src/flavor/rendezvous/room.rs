//! What the lock of a rendezvous guards: the two lines of seats.

use std::sync::Arc;
use std::task::Waker;

use ringway_channel::wait::{Key, List};
use ringway_primitives::seq::Seq;

use super::{Claim, Side};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Waiting,
    Paired(Key),
    Expecting,
    Done,
    Broken,
    Deserted,
}

pub(super) struct Seat<T> {
    pub(super) state: State,
    pub(super) waker: Option<Waker>,
    pub(super) selection: Option<(Arc<Claim>, usize)>,
    pub(super) item: Option<T>,
}

impl<T> Seat<T> {
    /// Changes the state, and returns the waker for the caller to wake once it has unlocked.
    pub(super) fn settle(&mut self, state: State) -> Option<Waker> {
        self.state = state;
        self.waker.take()
    }
}

pub(super) struct Room<T> {
    pub(super) is_closed: bool,
    pub(super) meetings: Seq,
    /// How many receivers' seats are `Deserted`. Each will bring an item for whoever receives next.
    pub(super) orphans: usize,
    lines: [List<Seat<T>>; 2],
}

impl<T> Room<T> {
    pub(super) fn new() -> Self {
        Self { is_closed: false, meetings: 0, orphans: 0, lines: Default::default() }
    }

    pub(super) fn line(&mut self, side: Side) -> &mut List<Seat<T>> {
        &mut self.lines[side as usize]
    }

    pub(super) fn seat(&mut self, side: Side, key: Key) -> &mut Seat<T> {
        self.line(side).get(key).expect("a seat stays until its owner or its partner removes it")
    }

    pub(super) fn add(&mut self, side: Side, state: State, waker: Option<Waker>) -> Key {
        self.line(side).insert(Seat { state, waker, selection: None, item: None })
    }

    pub(super) fn sit(&mut self, side: Side, waker: Option<Waker>) -> Key {
        let key = self.add(side, State::Waiting, waker);
        self.line(side).line_up(key, false);
        key
    }

    /// Removes a seat that holds no item, and returns its waker to be dropped outside the lock.
    pub(super) fn remove(&mut self, side: Side, key: Key) -> Option<Waker> {
        let waker = self.seat(side, key).waker.take();
        self.line(side).remove(key);
        waker
    }

    /// Takes the first seat of `side` that can still be had out of the line.
    pub(super) fn choose(&mut self, side: Side) -> Option<Key> {
        self.choose_among(side, true)
    }

    /// The same, but unless it goes `with_selections`, those keep their seats.
    pub(super) fn choose_among(&mut self, side: Side, with_selections: bool) -> Option<Key> {
        let mut next = self.line(side).front();
        while let Some(key) = next {
            next = self.line(side).behind(key);
            let is_chosen = match &self.seat(side, key).selection {
                Some(_) if !with_selections => continue,
                Some((claim, arm)) => claim.choose(*arm),
                None => true,
            };
            self.line(side).step_out(key);
            if is_chosen {
                self.meetings = self.meetings.wrapping_add(1);
                return Some(key);
            }
        }
        None
    }

    /// Whether [`choose`](Self::choose) would find a seat, among the selections only those that count.
    pub(super) fn has_partner(&mut self, side: Side, counts: impl Fn(&Arc<Claim>) -> bool) -> bool {
        let mut next = self.line(side).front();
        while let Some(key) = next {
            let is_open = |(claim, _): &(Arc<Claim>, usize)| counts(claim) && claim.is_open();
            if self.seat(side, key).selection.as_ref().is_none_or(is_open) {
                return true;
            }
            next = self.line(side).behind(key);
        }
        false
    }

    /// Whether an item is on its way to a receiver without a seat. Until it has come, those take no
    /// other, or one poll could set off every selection that is waiting to send.
    pub(super) fn awaits_orphan(&self) -> bool {
        self.orphans > 0 && !self.is_closed
    }

    pub(super) fn give(&mut self, receiver: Key, item: &mut Option<T>) -> Option<Waker> {
        let seat = self.seat(Side::Receivers, receiver);
        std::mem::swap(&mut seat.item, item);
        seat.settle(State::Done)
    }

    /// Gives the item to a waiting receiver, or leaves it at the front for the next.
    pub(super) fn put_back(&mut self, item: &mut Option<T>) -> Option<Waker> {
        if let Some(receiver) = self.choose(Side::Receivers) {
            return self.give(receiver, item);
        }
        let key = self.add(Side::Senders, State::Deserted, None);
        std::mem::swap(&mut self.seat(Side::Senders, key).item, item);
        self.line(Side::Senders).line_up(key, true);
        None
    }
}
