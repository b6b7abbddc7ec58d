//! The steps of one call. Each works under the lock, and runs no waker's code until it has let go.

use std::task::Waker;

use ringway_channel::Side::{self, Receivers, Senders};
use ringway_channel::wait::{Ticket, contain};
use ringway_primitives::sync::{Mutex, lock};

use super::lines::{Entry, Key, Lines};

/// Moves the caller's item into the channel's store, or one out of it. All else is the same for any item.
///
/// Each call takes the lines of its own rendezvous, to show that it has their lock.
pub(super) trait Hand {
    /// `None` if the caller has no item.
    fn store(&mut self, locked: &mut Lines) -> Option<Key>;

    fn fetch(&mut self, locked: &mut Lines, item: Key);
}

/// What has come of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    /// The item has changed hands.
    Done,
    Closed,
    /// The call has met nobody, and has no entry.
    Alone,
    /// It has met nobody, and has joined its line.
    Joined,
    /// It is still in line.
    Waiting,
    /// It is one of the two parties to a promise.
    Promised,
}

/// What a call keeps from one step to the next. It keeps its ticket when it is overtaken.
#[derive(Clone, Copy, Default)]
pub struct Visit {
    /// 0 until it first waits. A selection that has promised an item has that of the receiver.
    pub(super) ticket: Ticket,
    pub(super) has_entry: bool,
}

impl Visit {
    /// That of the entry with `ticket`.
    pub(crate) fn at(ticket: Ticket) -> Self {
        Self { ticket, has_entry: true }
    }
}

/// A call on one side.
pub(super) struct Caller<'a> {
    pub(super) side: Side,
    pub(super) lines: &'a Mutex<Lines>,
    pub(super) hand: &'a mut dyn Hand,
    pub(super) visit: &'a mut Visit,
    pub(super) is_thread: bool,
    pub(super) meets_selections: bool,
    /// Whether it wants a place in line.
    pub(super) waits: bool,
    /// Whether the waker of a partner has panicked.
    pub(super) has_lost_a_wake: bool,
}

/// The wakers that a step moves.
struct Wakers {
    /// A clone of the caller's until its entry takes that, or else one that is no longer needed.
    spare: Option<Waker>,
    partner: Option<Waker>,
}

impl Caller<'_> {
    /// Sees what has come of the call's entry, or meets a partner, or else joins the line if it waits. An
    /// entry that stays will wake `waker`.
    pub(super) fn step(&mut self, waker: Option<&Waker>) -> Step {
        // A call that has an entry has most likely been met, and then needs no clone.
        let mut clone = waker.filter(|_| self.waits && !self.visit.has_entry).cloned();
        loop {
            match self.locked(clone, |this, lines, wakers| this.try_step(lines, wakers, waker)) {
                Some(step) => return step,
                None => clone = waker.cloned(),
            }
        }
    }

    /// Gives the entry up. A sender gets its item back, and an item that has come for a receiver, or will,
    /// goes to the next. An item that a receiver holds becomes the next to be received.
    pub(super) fn cancel(&mut self) {
        self.locked(None, |this, lines, wakers| {
            let was_woken = this.visit.has_entry && this.leave(lines, wakers);
            if this.side == Receivers {
                let item = this.hand.store(lines).inspect(|&item| lines.accepted.push_front(item));
                wakers.partner = if was_woken || item.is_some() { lines.pass_on() } else { None };
            }
        });
    }

    /// Keeps a selection's promise with its item, or breaks it if there is none or the channel is closed.
    pub(super) fn deliver(&mut self) {
        self.locked(None, |this, lines, wakers| {
            let item = if lines.is_closed { None } else { this.hand.store(lines) };
            lines.accepted.extend(item);
            let is_owed = |entry: &mut Entry| entry.promise.is_some();
            if lines.line(Receivers).get(this.visit.ticket).is_some_and(is_owed) {
                wakers.partner = lines.grant(this.visit.ticket);
            }
            // The receiver has gone, or is a stream, which leaves no waker and may never come.
            if wakers.partner.is_none() {
                wakers.partner = lines.pass_on();
            }
        });
    }

    /// Returns `None` if it has to be repeated with a clone of `waker`.
    #[inline(always)]
    fn try_step(
        &mut self,
        lines: &mut Lines,
        wakers: &mut Wakers,
        waker: Option<&Waker>,
    ) -> Option<Step> {
        if self.visit.has_entry {
            let stays = |it: &&mut Entry| it.promise.is_some() || self.waits && it.waker.is_some();
            if let Some(entry) = lines.line(self.side).get(self.visit.ticket).filter(stays) {
                if waker
                    .is_some_and(|new| entry.waker.as_ref().is_none_or(|old| !old.will_wake(new)))
                {
                    wakers.spare = entry.waker.replace(wakers.spare.take()?);
                }
                return Some(if entry.promise.is_some() { Step::Promised } else { Step::Waiting });
            }
            if self.leave(lines, wakers) && (self.side == Senders || self.is_thread) {
                return Some(Step::Done);
            }
        }
        match if self.side == Senders {
            self.send(lines, wakers)
        } else {
            self.receive(lines, wakers)
        } {
            // The new entry has yet to get the waker.
            Some(Step::Promised) if waker.is_some() => None,
            None if lines.is_closed => Some(Step::Closed),
            None if self.waits => Some(self.join(lines, Some(wakers.spare.take()?))),
            step => step.or(Some(Step::Alone)),
        }
    }

    /// Gives the item to a waiting receiver, or promises one if the caller has none.
    #[inline(always)]
    fn send(&mut self, lines: &mut Lines, wakers: &mut Wakers) -> Option<Step> {
        let receiver = lines.choose(Receivers, true)?;
        let Some(item) = self.hand.store(lines) else {
            lines.line(Receivers).get(receiver)?.promise = Some(receiver);
            self.visit.ticket = receiver;
            return Some(Step::Promised);
        };
        lines.accepted.push_back(item);
        wakers.partner = lines.grant(receiver);
        Some(Step::Done)
    }

    /// Takes an accepted item, or else that of a waiting sender, or its promise.
    #[inline(always)]
    fn receive(&mut self, lines: &mut Lines, wakers: &mut Wakers) -> Option<Step> {
        let mut item = lines.accepted.pop_front();
        if item.is_none() {
            let ticket = lines.choose(Senders, self.meets_selections)?;
            if lines.line(Senders).get(ticket)?.item.is_none() {
                self.join(lines, None);
                lines.line(Receivers).get(self.visit.ticket)?.promise = Some(self.visit.ticket);
                let selection = lines.line(Senders).get(ticket)?;
                (selection.promise, wakers.partner) =
                    (Some(self.visit.ticket), selection.waker.take());
                return Some(Step::Promised);
            }
            Entry { waker: wakers.partner, item, .. } = lines.line(Senders).remove(ticket)?;
        }
        self.hand.fetch(lines, item?);
        Some(Step::Done)
    }

    #[inline(always)]
    fn join(&mut self, lines: &mut Lines, waker: Option<Waker>) -> Step {
        let (is_thread, item) = (self.is_thread, self.hand.store(lines));
        let line = lines.line(self.side);
        let ticket = if self.visit.ticket == 0 { line.next_ticket() } else { self.visit.ticket };
        line.join(ticket, Entry { waker, is_thread, item, promise: None, selection: None });
        *self.visit = Visit::at(ticket);
        Step::Joined
    }

    /// Ends the call's time in line, takes any item from its entry, and returns whether it has been met.
    #[inline(always)]
    fn leave(&mut self, lines: &mut Lines, wakers: &mut Wakers) -> bool {
        self.visit.has_entry = false;
        let Some(entry) = lines.line(self.side).remove(self.visit.ticket) else { return true };
        // Only an entry that is given up still has its waker, and then the call has brought no clone.
        wakers.spare = entry.waker.or(wakers.spare.take());
        entry.item.map(|item| self.hand.fetch(lines, item)).is_some() && self.side == Receivers
    }

    #[inline(always)]
    fn locked<V>(
        &mut self,
        spare: Option<Waker>,
        step: impl FnOnce(&mut Self, &mut Lines, &mut Wakers) -> V,
    ) -> V {
        let mut wakers = Wakers { spare, partner: None };
        let outcome = step(self, &mut lock(self.lines), &mut wakers);
        while wakers.partner.take().is_some_and(|partner| !contain(|| partner.wake())) {
            (wakers.partner, self.has_lost_a_wake) = (lock(self.lines).pass_on(), true);
        }
        contain(|| drop(wakers.spare));
        outcome
    }
}
