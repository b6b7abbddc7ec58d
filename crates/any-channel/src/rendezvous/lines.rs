//! What the lock of a rendezvous guards: a line of waiting calls for each side.
//!
//! Whoever comes first joins its side's line. Whoever comes second takes the first entry out of the other
//! line, and settles it. A selection that sends has no item until it has been chosen, so it makes a promise.
//!
//! ```text
//!  sender     Waiting --a receiver takes the item--> Done
//!                '--it is a selection--> Promising
//!  receiver   Waiting --a sender gives an item--> Done
//!                '--a selection will--> Promised --> Done, or Retry if it does not
//!  either     Waiting or Promised --the channel is closed--> Retry
//! ```
//!
//! Invariant: an entry is in line only while it is `Waiting` or `Returned`. Its owner removes it; a
//! `Returned` one has no owner, and goes with its item.

use std::sync::Arc;
use std::task::Waker;

use ringway_channel::Side::{self, Receivers, Senders};
use ringway_channel::wait::{Key, List, Stop, Unparker, WakeList};
use ringway_primitives::Miss;
use ringway_primitives::seq::Seq;

/// Moves the caller's item into the channel's store, or one out of it. All else is the same for any item.
pub trait Hand {
    /// `None` if the caller has no item.
    fn store(&mut self) -> Option<Key>;

    fn fetch(&mut self, item: Key);
}

/// What has come of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The item has changed hands.
    Done,
    Closed,
    /// It has met nobody, and has no entry.
    Alone,
    /// It has this entry in line.
    Waiting(Key),
    /// A selection owes this receiver's entry an item.
    Promised(Key),
    /// The caller owes an item.
    Promising(Promise),
}

/// What has come of a blocking call.
impl From<Outcome> for Result<(), Stop> {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Done => Ok(()),
            Outcome::Closed => Err(Stop::Closed),
            _ => Err(Stop::Timeout),
        }
    }
}

/// The receiver's entry that a selection will bring an item to. The receiver may leave before that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Promise {
    receiver: Key,
    /// Tells the entry from a later one with its key.
    serial: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    /// An item that was sent and then handed back, for whoever receives next.
    Returned,
    Promising(Promise),
    /// A receiver that is `passive` may never be polled again, so its item is left for whoever comes first.
    Promised {
        serial: u64,
        is_passive: bool,
    },
    Done,
    Retry,
}

struct Entry {
    state: State,
    waker: Option<Waker>,
    item: Option<Key>,
    /// A selection waits in several places, and only whoever claims its thread may have it.
    selection: Option<Arc<Unparker>>,
}

#[derive(Default)]
pub struct Lines {
    lines: [List<Entry>; 2],
    pub(super) is_closed: bool,
    meetings: u64,
}

impl Lines {
    /// [`Miss::Busy`] if a call on `side` would find a partner.
    pub(super) fn why(&mut self, side: Side) -> Miss {
        match self.has_partner(side, |_| true) {
            true => Miss::Busy,
            false if self.is_closed => Miss::Closed,
            false => Miss::WouldBlock,
        }
    }

    pub(super) fn traffic(&self) -> Seq {
        self.meetings as Seq
    }

    /// Sends away all who wait. Items that have been accepted stay.
    pub(super) fn close(&mut self) -> WakeList {
        let mut wakers = WakeList::default();
        self.is_closed = true;
        for line in &mut self.lines {
            for key in Vec::from_iter(line.keys()) {
                let Some(entry) = line.get(key) else { continue };
                if let State::Waiting | State::Promised { .. } = entry.state {
                    entry.settle(State::Retry, &mut wakers);
                    line.unlink(key);
                }
            }
        }
        wakers
    }

    /// Takes the first item that has been handed back, unless a sender waits before it.
    pub(super) fn take_returned(&mut self) -> Option<Key> {
        let line = &mut self.lines[Senders as usize];
        let first =
            line.front().filter(|&first| line.get(first).is_some_and(Entry::is_returned))?;
        line.remove(first)?.item
    }

    fn has_partner(&mut self, side: Side, counts: impl Fn(&Arc<Unparker>) -> bool) -> bool {
        let line = &mut self.lines[1 - side as usize];
        let mut next = line.front();
        while let Some(key) = next {
            let selection = line.get(key).and_then(|entry| entry.selection.as_ref());
            if selection.is_none_or(|thread| counts(thread) && thread.is_unclaimed()) {
                return true;
            }
            next = line.next(key);
        }
        false
    }
}

impl Entry {
    fn new(state: State, waker: Option<Waker>, item: Option<Key>) -> Self {
        Self { state, waker, item, selection: None }
    }

    fn is_returned(&mut self) -> bool {
        self.state == State::Returned
    }

    fn settle(&mut self, state: State, wakers: &mut WakeList) {
        self.state = state;
        if let Some(waker) = self.waker.take() {
            wakers.push(waker);
        }
    }
}

/// One call's time under the lock.
pub(super) struct Locked<'a> {
    pub(super) lines: &'a mut Lines,
    pub(super) hand: &'a mut dyn Hand,
    /// The caller's waker until it is stored, or else one that is no longer needed. It is dropped later.
    pub(super) waker: &'a mut Option<Waker>,
    pub(super) wakers: &'a mut WakeList,
}

impl Locked<'_> {
    /// Gives the item to a waiting receiver. If there is none, joins the line if it has a waker.
    pub(super) fn send(&mut self) -> Outcome {
        if self.lines.is_closed {
            return Outcome::Closed;
        }
        let Some(receiver) = self.choose(Receivers, true) else { return self.join(Senders) };
        let item = self.hand.store();
        self.give(receiver, item);
        Outcome::Done
    }

    /// Takes the item of a waiting sender. If there is none, joins the line if it has a waker.
    pub(super) fn receive(&mut self, is_passive: bool, meets_selections: bool) -> Outcome {
        let Some(sender) = self.choose(Senders, meets_selections) else {
            return if self.lines.is_closed { Outcome::Closed } else { self.join(Receivers) };
        };
        let Some(item) = self.entry(Senders, sender).item.take() else {
            let serial = self.lines.meetings;
            let own = Entry::new(State::Promised { serial, is_passive }, self.waker.take(), None);
            let receiver = self.line(Receivers).insert(own);
            self.settle(Senders, sender, State::Promising(Promise { receiver, serial }));
            return Outcome::Promised(receiver);
        };
        self.hand.fetch(item);
        if self.entry(Senders, sender).is_returned() {
            self.line(Senders).remove(sender);
        } else {
            self.settle(Senders, sender, State::Done);
        }
        Outcome::Done
    }

    /// Binds a waiting receiver to an item that [`deliver`](Self::deliver) will bring.
    pub(super) fn promise(&mut self) -> Outcome {
        let Some(receiver) = self.choose(Receivers, true) else {
            return if self.lines.is_closed { Outcome::Closed } else { Outcome::Alone };
        };
        let serial = self.lines.meetings;
        self.entry(Receivers, receiver).state = State::Promised { serial, is_passive: false };
        Outcome::Promising(Promise { receiver, serial })
    }

    /// Keeps a promise and takes the item, or breaks it if there is no item or the channel is closed.
    pub(super) fn deliver(&mut self, Promise { receiver, serial }: Promise) {
        let item = if self.lines.is_closed { None } else { self.hand.store() };
        match self.line(Receivers).get(receiver).map(|entry| entry.state) {
            Some(State::Promised { serial: own, is_passive }) if own == serial => {
                if item.is_some() && !is_passive {
                    return self.give(receiver, item);
                }
                self.settle(Receivers, receiver, State::Retry);
            }
            _ => {}
        }
        self.hand_on(item);
    }

    /// Puts one arm of the selection on `thread` in line, unless it could go on at once.
    pub(super) fn enlist(
        &mut self,
        side: Side,
        thread: &Arc<Unparker>,
        meets_selections: bool,
    ) -> Outcome {
        let counts = |other: &Arc<Unparker>| meets_selections && !Arc::ptr_eq(other, thread);
        if self.lines.is_closed || self.lines.has_partner(side, counts) {
            return Outcome::Alone;
        }
        let entry = Entry::new(State::Waiting, self.waker.take(), None);
        Outcome::Waiting(
            self.line(side).push_back(Entry { selection: Some(thread.clone()), ..entry }),
        )
    }

    /// Sees what has come of an entry. One that is settled goes. One that is not stays, and takes the
    /// caller's waker, if there is one. `None` means that it needs that, since its own does not wake `waker`.
    pub(super) fn check(&mut self, side: Side, key: Key, waker: &Waker) -> Option<Outcome> {
        let outcome = match self.entry(side, key).state {
            State::Waiting => Outcome::Waiting(key),
            State::Promised { .. } => Outcome::Promised(key),
            _ => return Some(self.withdraw(side, key)),
        };
        if let Some(new) = self.waker.take() {
            *self.waker = self.entry(side, key).waker.replace(new);
            return Some(outcome);
        }
        self.entry(side, key).waker.as_ref().filter(|held| held.will_wake(waker)).map(|_| outcome)
    }

    /// Removes an entry, unless it is `Promised`. Any item in it goes to the caller.
    pub(super) fn withdraw(&mut self, side: Side, key: Key) -> Outcome {
        let outcome = match self.entry(side, key).state {
            State::Promised { .. } => return Outcome::Promised(key),
            State::Promising(promise) => Outcome::Promising(promise),
            State::Done => Outcome::Done,
            _ => Outcome::Alone,
        };
        if let Some(item) = self.remove(side, key) {
            self.hand.fetch(item);
        }
        outcome
    }

    /// Removes a receiver's entry in any case. An item that has come for it, or will, goes to the next.
    pub(super) fn cancel_receive(&mut self, key: Key) {
        let item = self.remove(Receivers, key);
        self.hand_on(item);
    }

    /// Makes the caller's item the next to be received.
    pub(super) fn put_back(&mut self) {
        let item = self.hand.store();
        self.hand_on(item);
    }

    /// Gives an item to a waiting receiver, or leaves it at the front for the next.
    fn hand_on(&mut self, item: Option<Key>) {
        if item.is_some() {
            match self.choose(Receivers, true) {
                Some(receiver) => self.give(receiver, item),
                None => _ = self.line(Senders).push_front(Entry::new(State::Returned, None, item)),
            }
        }
    }

    fn join(&mut self, side: Side) -> Outcome {
        let Some(waker) = self.waker.take() else { return Outcome::Alone };
        let entry = Entry::new(State::Waiting, Some(waker), self.hand.store());
        Outcome::Waiting(self.line(side).push_back(entry))
    }

    /// Takes the first entry of `side` that can still be had out of the line.
    fn choose(&mut self, side: Side, meets_selections: bool) -> Option<Key> {
        let mut next = self.line(side).front();
        while let Some(key) = next {
            next = self.line(side).next(key);
            let is_chosen = match &self.entry(side, key).selection {
                Some(_) if !meets_selections => continue,
                Some(thread) => thread.claim(),
                None => true,
            };
            self.line(side).unlink(key);
            if is_chosen {
                self.lines.meetings += 1;
                return Some(key);
            }
        }
        None
    }

    fn give(&mut self, receiver: Key, item: Option<Key>) {
        self.entry(Receivers, receiver).item = item;
        self.settle(Receivers, receiver, State::Done);
    }

    fn settle(&mut self, side: Side, key: Key, state: State) {
        self.lines.lines[side as usize].get(key).expect(STAYS).settle(state, self.wakers);
    }

    /// Returns the entry's item.
    fn remove(&mut self, side: Side, key: Key) -> Option<Key> {
        let entry = self.line(side).remove(key).expect(STAYS);
        if let Some(waker) = entry.waker {
            debug_assert!(self.waker.is_none());
            *self.waker = Some(waker);
        }
        entry.item
    }

    fn line(&mut self, side: Side) -> &mut List<Entry> {
        &mut self.lines.lines[side as usize]
    }

    fn entry(&mut self, side: Side, key: Key) -> &mut Entry {
        self.line(side).get(key).expect(STAYS)
    }
}

const STAYS: &str = "an entry stays until its owner removes it";
