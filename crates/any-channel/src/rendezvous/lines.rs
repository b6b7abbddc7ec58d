//! What the lock of a rendezvous guards: a line of waiting calls for each side.
//!
//! Whoever comes first joins its side's line. Whoever comes second takes the first entry out of the other
//! line, and settles it. A selection that sends has no item until it has been chosen, so it makes a promise.
//!
//! ```text
//!  sender     Waiting --a receiver takes the item--> Done
//!                '--it is a selection--> Promising
//!  receiver   Waiting --a sender brings an item--> Done, or for a task Granted --> Overtaken
//!                '--a selection will--> Promised --> the same, or Retry if it does not
//!  either     Waiting or Promised --the channel is closed--> Retry
//! ```
//!
//! A receiver is given the right to an item, and takes the oldest that has been accepted when it comes for it.
//! A task may never come, so a receive that finds nothing else takes its right away.
//!
//! Invariant: there is one accepted item for each receiver that is `Done` or `Granted`, and one for each
//! `spare`. An entry is in line only while it is `Waiting`, and stays until its owner removes it.

use std::collections::VecDeque;
use std::sync::Arc;
use std::task::Waker;

use ringway_channel::Side::{self, Receivers, Senders};
use ringway_channel::wait::{Key, List, PATIENCE, Unparker, WakeList};
use ringway_primitives::Miss;
use ringway_primitives::seq::Seq;

/// Moves the caller's item into the channel's store, or one out of it. All else is the same for any item.
pub trait Hand {
    /// `None` if the caller has no item.
    fn store(&self) -> Option<Key>;

    fn fetch(&self, item: Key);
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
    /// Another receive has taken what this task was woken for. It has no entry, and may come again.
    Overtaken(Seniority),
    /// It has no entry, and is to let a starving task come first.
    StepsAside,
}

/// Who makes a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caller {
    /// It comes for what it is given.
    Thread,
    /// A thread that tries the arm of a selection, and would wait if it found nothing.
    Selection,
    /// It may not.
    Task(Seniority),
    /// It is not even woken in another's stead, and so never joins a line.
    Stream,
}

/// What a task keeps when it is overtaken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Seniority {
    /// 0 until it first waits.
    ticket: u64,
    overtaken: u8,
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
    Promising(Promise),
    /// With the serial of the promise.
    Promised(u64),
    Done,
    /// With its key in `granted`.
    Granted(Key),
    Overtaken,
    Retry,
}

struct Entry {
    state: State,
    caller: Caller,
    ticket: u64,
    waker: Option<Waker>,
    /// A sender's.
    item: Option<Key>,
    /// A selection waits in several places, and only whoever claims its thread may have it.
    selection: Option<Arc<Unparker>>,
}

#[derive(Default)]
pub struct Lines {
    lines: [List<Entry>; 2],
    /// The items whose sends have returned, oldest first.
    accepted: VecDeque<Key>,
    /// How many of them nobody has a right to, since a receive was cancelled or undone.
    spare: usize,
    /// The receivers that are `Granted`, in the order in which they were.
    granted: List<Key>,
    pub(super) is_closed: bool,
    tickets: u64,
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
                if let State::Waiting | State::Promised(_) = entry.state {
                    entry.settle(State::Retry, &mut wakers);
                    line.unlink(key);
                }
            }
        }
        wakers
    }

    pub(super) fn take_leftover(&mut self, hand: &dyn Hand) {
        // Nobody waits in a closed rendezvous, so there is nobody to wake.
        if self.is_closed {
            let (waker, wakers) = (&mut None, &mut WakeList::default());
            Locked { lines: self, hand, waker, wakers }.receive(Caller::Stream, false);
        }
    }

    fn has_partner(&mut self, side: Side, counts: impl Fn(&Arc<Unparker>) -> bool) -> bool {
        if side == Receivers && (self.spare > 0 || self.granted.front().is_some()) {
            return true;
        }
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
    #[inline(always)]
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
    pub(super) hand: &'a dyn Hand,
    /// The caller's waker until it is stored, or else one that is no longer needed. It is dropped later.
    pub(super) waker: &'a mut Option<Waker>,
    pub(super) wakers: &'a mut WakeList,
}

impl Locked<'_> {
    /// Gives the item to a waiting receiver. If there is none, joins the line if it has a waker.
    #[inline(always)]
    pub(super) fn send(&mut self, caller: Caller) -> Outcome {
        if self.lines.is_closed {
            return Outcome::Closed;
        }
        let Some(receiver) = self.choose(Receivers, true) else {
            return self.join(Senders, caller);
        };
        self.lines.accepted.extend(self.hand.store());
        self.grant(receiver);
        Outcome::Done
    }

    /// Takes a spare item, that of a waiting sender, or one that a task has yet to come for. If there is
    /// none, joins the line if it has a waker.
    #[inline(always)]
    pub(super) fn receive(&mut self, caller: Caller, meets_selections: bool) -> Outcome {
        if self.lines.spare > 0 {
            self.lines.spare -= 1;
        } else if let Some(sender) = self.choose(Senders, meets_selections) {
            let Some(item) = self.entry(Senders, sender).item.take() else {
                let serial = self.lines.meetings;
                let own = self.new_entry(State::Promised(serial), caller);
                let receiver = self.line(Receivers).insert(own);
                self.settle(Senders, sender, State::Promising(Promise { receiver, serial }));
                return Outcome::Promised(receiver);
            };
            self.settle(Senders, sender, State::Done);
            if self.lines.accepted.is_empty() {
                self.hand.fetch(item);
                return Outcome::Done;
            }
            self.lines.accepted.push_back(item);
        } else if let Some(latest) = self.lines.granted.back() {
            if !self.overtake(latest, caller) {
                return Outcome::StepsAside;
            }
        } else {
            return if self.lines.is_closed {
                Outcome::Closed
            } else {
                self.join(Receivers, caller)
            };
        }
        self.take_oldest()
    }

    /// Takes away a right that was granted. Returns `false` instead, once, if its task is starving and the
    /// caller is a new one that can wait.
    #[cold]
    fn overtake(&mut self, right: Key, caller: Caller) -> bool {
        let can_wait = match caller {
            Caller::Thread => self.waker.is_some(),
            Caller::Task(Seniority { ticket, .. }) => ticket == 0,
            Caller::Selection | Caller::Stream => true,
        };
        let defers = can_wait && !self.lines.is_closed;
        let task = *self.lines.granted.get(right).expect(STAYS);
        let entry = self.entry(Receivers, task);
        if let Caller::Task(Seniority { overtaken, .. }) = &mut entry.caller {
            if defers && *overtaken == PATIENCE {
                *overtaken -= 1;
                return false;
            }
            *overtaken = PATIENCE.min(*overtaken + 1);
        }
        entry.state = State::Overtaken;
        self.lines.granted.remove(right);
        true
    }

    /// Binds a waiting receiver to an item that [`deliver`](Self::deliver) will bring.
    pub(super) fn promise(&mut self) -> Outcome {
        let Some(receiver) = self.choose(Receivers, true) else {
            return if self.lines.is_closed { Outcome::Closed } else { Outcome::Alone };
        };
        let serial = self.lines.meetings;
        self.entry(Receivers, receiver).state = State::Promised(serial);
        Outcome::Promising(Promise { receiver, serial })
    }

    /// Keeps a promise and takes the item, or breaks it if there is no item or the channel is closed.
    pub(super) fn deliver(&mut self, Promise { receiver, serial }: Promise) {
        let item = if self.lines.is_closed { None } else { self.hand.store() };
        self.lines.accepted.extend(item);
        let entry = self.line(Receivers).get(receiver);
        match entry.filter(|entry| entry.state == State::Promised(serial)).map(|entry| entry.caller)
        {
            Some(caller) if item.is_some() && caller != Caller::Stream => {
                return self.grant(receiver);
            }
            Some(_) => self.settle(Receivers, receiver, State::Retry),
            None => {}
        }
        if item.is_some() {
            self.pass_on();
        }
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
        let entry = self.new_entry(State::Waiting, Caller::Thread);
        Outcome::Waiting(
            self.line(side).push_back(Entry { selection: Some(thread.clone()), ..entry }),
        )
    }

    /// Sees what has come of an entry. One that is settled goes. One that is not stays, and takes the
    /// caller's waker, if there is one. `None` means that it needs that, since its own does not wake `waker`.
    #[inline(always)]
    pub(super) fn check(&mut self, side: Side, key: Key, waker: &Waker) -> Option<Outcome> {
        let outcome = match self.entry(side, key).state {
            State::Waiting => Outcome::Waiting(key),
            State::Promised(_) => Outcome::Promised(key),
            _ => return Some(self.withdraw(side, key)),
        };
        if let Some(new) = self.waker.take() {
            *self.waker = self.entry(side, key).waker.replace(new);
            return Some(outcome);
        }
        self.entry(side, key).waker.as_ref().filter(|held| held.will_wake(waker)).map(|_| outcome)
    }

    /// Removes an entry, unless it is `Promised`. Any item that is its due goes to the caller.
    #[inline(always)]
    pub(super) fn withdraw(&mut self, side: Side, key: Key) -> Outcome {
        if let State::Promised(_) = self.entry(side, key).state {
            return Outcome::Promised(key);
        }
        let (state, caller, item) = self.remove(side, key);
        item.into_iter().for_each(|unsent| self.hand.fetch(unsent));
        match (state, caller) {
            (State::Done | State::Granted(_), _) if side == Receivers => self.take_oldest(),
            (State::Done, _) => Outcome::Done,
            (State::Promising(promise), _) => Outcome::Promising(promise),
            (State::Overtaken, Caller::Task(seniority)) => Outcome::Overtaken(seniority),
            _ => Outcome::Alone,
        }
    }

    /// Removes a receiver's entry in any case. An item that has come for it, or will, goes to the next.
    pub(super) fn cancel_receive(&mut self, key: Key) {
        if let (State::Done | State::Granted(_), ..) = self.remove(Receivers, key) {
            self.pass_on();
        }
    }

    /// Makes the caller's item the next to be received.
    pub(super) fn put_back(&mut self) {
        if let Some(item) = self.hand.store() {
            self.lines.accepted.push_front(item);
            self.pass_on();
        }
    }

    /// Gives the right to an accepted item to a waiting receiver, or leaves it for the next.
    fn pass_on(&mut self) {
        match self.choose(Receivers, true) {
            Some(receiver) => self.grant(receiver),
            None => self.lines.spare += 1,
        }
    }

    #[inline(always)]
    fn take_oldest(&mut self) -> Outcome {
        self.hand.fetch(self.lines.accepted.pop_front().expect("each right has its item"));
        if self.lines.accepted.is_empty() && self.lines.accepted.capacity() > KEPT {
            self.lines.accepted = VecDeque::new();
        }
        Outcome::Done
    }

    #[inline(always)]
    fn join(&mut self, side: Side, caller: Caller) -> Outcome {
        if self.waker.is_none() || caller == Caller::Stream {
            return Outcome::Alone;
        }
        let entry = Entry { item: self.hand.store(), ..self.new_entry(State::Waiting, caller) };
        Outcome::Waiting(match entry.ticket == self.lines.tickets {
            true => self.line(side).push_back(entry),
            false => self.line(side).push_ranked(entry, |entry| entry.ticket),
        })
    }

    /// It takes the caller's waker.
    #[inline(always)]
    fn new_entry(&mut self, state: State, mut caller: Caller) -> Entry {
        self.lines.tickets += 1;
        let mut ticket = self.lines.tickets;
        if let Caller::Task(Seniority { ticket: first, .. }) = &mut caller {
            ticket = if *first == 0 { ticket } else { *first };
            *first = ticket;
        }
        Entry { state, caller, ticket, waker: self.waker.take(), item: None, selection: None }
    }

    /// Takes the first entry of `side` that can still be had out of the line.
    #[inline(always)]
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

    #[inline(always)]
    fn grant(&mut self, receiver: Key) {
        let state = match self.entry(Receivers, receiver).caller {
            Caller::Thread | Caller::Selection => State::Done,
            _ => State::Granted(self.lines.granted.push_back(receiver)),
        };
        self.settle(Receivers, receiver, state);
    }

    #[inline(always)]
    fn settle(&mut self, side: Side, key: Key, state: State) {
        self.lines.lines[side as usize].get(key).expect(STAYS).settle(state, self.wakers);
    }

    /// Returns what the entry was, and its item.
    #[inline(always)]
    fn remove(&mut self, side: Side, key: Key) -> (State, Caller, Option<Key>) {
        let entry = self.line(side).remove(key).expect(STAYS);
        if let Some(waker) = entry.waker {
            debug_assert!(self.waker.is_none());
            *self.waker = Some(waker);
        }
        if let State::Granted(right) = entry.state {
            self.lines.granted.remove(right);
        }
        (entry.state, entry.caller, entry.item)
    }

    #[inline(always)]
    fn line(&mut self, side: Side) -> &mut List<Entry> {
        &mut self.lines.lines[side as usize]
    }

    #[inline(always)]
    fn entry(&mut self, side: Side, key: Key) -> &mut Entry {
        self.line(side).get(key).expect(STAYS)
    }
}

/// After a burst, no more room than this is kept for accepted items.
const KEPT: usize = 64;
const STAYS: &str = "an entry stays until its owner removes it";
