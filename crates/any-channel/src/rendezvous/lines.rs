//! What the lock of a rendezvous guards: a line of waiting calls for each side.
//!
//! Whoever comes first joins its side's line. Whoever comes second chooses the first entry of the other line,
//! and wakes its owner, who then finds:
//!
//! ```text
//!  a sender                 its entry gone: the item has been taken
//!  a thread that receives   an item in its entry
//!  a task that receives     its entry gone: an item has been accepted. Since the task may never come, any
//!                           receive can take that
//! ```
//!
//! A selection that sends has no item until it has been chosen. It makes a promise instead: the receiver's
//! entry stays in line, marked as promised, until the promise is kept or broken.
//!
//! Invariant: while a receiver can be chosen, a task has been woken for each accepted item. Items are handed
//! out in the order in which they were accepted.

use std::collections::VecDeque;
use std::sync::Arc;
use std::task::Waker;

use ringway_channel::Side::{self, Receivers};
use ringway_channel::wait::{Line, Ticket, Unparker};
use ringway_primitives::Miss;
use ringway_primitives::seq::Seq;

/// Names an item in the channel's store.
pub(super) type Key = usize;

#[derive(Default)]
pub(super) struct Entry {
    /// Without one it cannot be chosen.
    pub(super) waker: Option<Waker>,
    /// Whether it is sure to come for what it is given.
    pub(super) is_thread: bool,
    /// That which a sender offers, or that which a thread has been given.
    pub(super) item: Option<Key>,
    /// If it is a party to a promise, the ticket of the one that receives.
    pub(super) promise: Option<Ticket>,
    /// A selection waits in several places, and only whoever claims its thread may have it.
    pub(super) selection: Option<Arc<Unparker>>,
}

impl Entry {
    /// Has its owner look again, once that is woken with the waker that this returns.
    pub(super) fn release(&mut self) -> Option<Waker> {
        self.promise = None;
        self.waker.take()
    }
}

#[derive(Default)]
pub struct Lines {
    pub(super) lines: [Line<Entry>; 2],
    /// The items whose sends have returned, and that any receive may take. The oldest is first.
    pub(super) accepted: VecDeque<Key>,
    /// The keys that name no item.
    pub(super) free: Vec<Key>,
    pub(crate) is_closed: bool,
    pub(crate) meetings: Seq,
}

impl Lines {
    /// [`Miss::Busy`] if a call on `side` would find a partner. A selection is one if it `counts`.
    pub(super) fn why(&mut self, side: Side, counts: impl Fn(&Arc<Unparker>) -> bool) -> Miss {
        let has_item = side == Receivers && !self.accepted.is_empty();
        match has_item || self.first(side.other(), counts).is_some() {
            true => Miss::Busy,
            false if self.is_closed => Miss::Closed,
            false => Miss::WouldBlock,
        }
    }

    #[inline(always)]
    pub(super) fn line(&mut self, side: Side) -> &mut Line<Entry> {
        &mut self.lines[side as usize]
    }

    /// The first entry of `side` that can be had, once its selection has been claimed.
    #[inline(always)]
    pub(super) fn choose(&mut self, side: Side, meets_selections: bool) -> Option<Ticket> {
        loop {
            let ticket = self.first(side, |_| meets_selections)?;
            if self.line(side).get(ticket)?.selection.as_ref().is_none_or(|thread| thread.claim()) {
                self.meetings = self.meetings.wrapping_add(1);
                return Some(ticket);
            }
        }
    }

    /// Has a receiver come for the oldest accepted item, or start again if there is none, once it is woken with
    /// the waker that this returns.
    pub(super) fn grant(&mut self, ticket: Ticket) -> Option<Waker> {
        let line = &mut self.lines[Receivers as usize];
        let Some(thread) = line.get(ticket).filter(|entry| entry.is_thread) else {
            return line.remove(ticket)?.waker;
        };
        thread.item = self.accepted.pop_front();
        thread.release()
    }

    /// Follows the acceptance of an item that no receiver may be coming for.
    pub(super) fn pass_on(&mut self) -> Option<Waker> {
        self.accepted.front()?;
        self.choose(Receivers, true).and_then(|ticket| self.grant(ticket))
    }

    #[inline(always)]
    fn first(&mut self, side: Side, counts: impl Fn(&Arc<Unparker>) -> bool) -> Option<Ticket> {
        if self.is_closed {
            return None;
        }
        self.line(side).find(0, |Entry { waker, promise, selection, .. }| {
            let is_free = |thread: &Arc<Unparker>| counts(thread) && !thread.is_woken();
            waker.is_some() && promise.is_none() && selection.as_ref().is_none_or(is_free)
        })
    }
}
