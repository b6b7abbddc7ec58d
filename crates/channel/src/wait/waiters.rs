//! Those who wait on one side of a channel.
//!
//! ```text
//!  slot       [ 4 ]                       one waiter, without the lock
//!  requeued   { 2, 3 }                    woken in vain, and back with the tickets that they had
//!  queued     [ 5 ] <-> [ 6 ] <-> [ 7 ]   waiting for the first time; newcomers join at the back
//! ```
//!
//! Invariant: a wake goes to the lowest ticket, and takes that waiter out together with its waker.
//! Wakers run outside the lock, since they may call into the channel.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicU8;
use std::task::Waker;

use ringway_primitives::seq::{AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_primitives::sync::{Mutex, lock};

use super::list::{Key, List};
use super::slot::{Entry, IS_WIDE, Slot, Ticket};
use super::waker::{WakeList, contain};

/// No waiter is starving.
const FED: u8 = 0;
/// One is, and the next call is to step aside.
const STARVING: u8 = 1;
/// A call has stepped aside, and the waiter has yet to come.
const OFFERED: u8 = 2;

/// The waiters of one side.
pub struct Waiters {
    slot: Slot,
    /// The ticket of the last to be woken from `queued`. It spares that waiter the lock.
    served: AtomicSeq,
    /// A hint that orders nothing, so it bypasses the shim.
    fairness: AtomicU8,
    line: Mutex<Option<Box<Line>>>,
}

/// Where a waiter is.
#[derive(Clone, Copy)]
pub(super) enum Position {
    Slot,
    Queued(Key),
    Requeued,
}

#[derive(Default)]
struct Line {
    queued: List<Entry>,
    requeued: BTreeMap<Ticket, Entry>,
    /// The last ticket given out, where the slot does not count them.
    narrow_tickets: Ticket,
}

impl Line {
    #[cold]
    #[inline(never)]
    fn new() -> Box<Self> {
        Box::default()
    }

    #[inline(never)]
    fn requeue(&mut self, entry: Entry) -> Ticket {
        let ticket = entry.ticket;
        self.requeued.insert(ticket, entry);
        ticket
    }

    #[inline]
    fn len(&self) -> usize {
        self.queued.len() + self.requeued.len()
    }
}

impl Default for Waiters {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl Waiters {
    /// Nobody waits.
    #[inline]
    pub fn new() -> Self {
        Self {
            slot: Slot::new(),
            served: AtomicSeq::new(0),
            fairness: AtomicU8::new(FED),
            line: Mutex::new(None),
        }
    }

    /// Follows a `SeqCst` change to the queue: wakes waiters until `count` of them are exclusive.
    #[inline(always)]
    pub fn notify(&self, count: usize) {
        if self.slot.has_waiters() {
            self.wake(count);
        }
    }

    /// Whether nobody waits: a snapshot.
    #[inline]
    pub fn is_empty(&self) -> bool {
        !self.slot.has_waiters()
    }

    /// Follows the closing of the queue: wakes everybody, and has nobody step aside any more.
    #[inline]
    pub fn close(&self) {
        self.end_starving();
        self.notify(usize::MAX);
    }

    /// Whether a waiter has been overtaken so often that the next call which can wait is to step aside.
    #[inline(always)]
    pub fn is_starving(&self) -> bool {
        self.fairness.load(Relaxed) == STARVING
    }

    pub(super) fn start_starving(&self) {
        self.fairness.store(STARVING, Relaxed);
    }

    #[inline]
    pub(super) fn end_starving(&self) {
        self.fairness.store(FED, Relaxed);
    }

    /// Makes the caller the one call that steps aside, unless another is.
    pub(super) fn offer_turn(&self) -> bool {
        self.fairness.compare_exchange(STARVING, OFFERED, Relaxed, Relaxed).is_ok()
    }

    pub(super) fn is_turn_offered(&self) -> bool {
        self.fairness.load(Relaxed) == OFFERED
    }

    #[inline(never)]
    fn wake(&self, count: usize) {
        ringway_primitives::cold_path();
        // Whoever joins after this look sees the caller's change.
        if self.slot.is_listed() {
            return self.wake_in_order(count);
        }
        if let Some(entry) = self.slot.take(|_| true) {
            contain(|| entry.waker.wake());
        }
    }

    #[inline(never)]
    fn wake_in_order(&self, count: usize) {
        let first = if count == 1 { self.take_queued() } else { None };
        if !first.is_some_and(|waker| contain(|| waker.wake())) {
            self.wake_several(count);
        }
    }

    /// The common case of [`take_first`](Self::take_first): nobody is ahead of one exclusive waiter.
    #[inline]
    fn take_queued(&self) -> Option<Waker> {
        let mut guard = lock(&self.line);
        let line =
            guard.as_mut().filter(|line| line.requeued.is_empty() && !self.slot.is_armed())?;
        let entry = line.queued.pop_front_if(|entry| entry.is_exclusive)?;
        self.served.store(entry.ticket as Seq, Relaxed);
        if line.queued.front().is_none() {
            self.slot.clear_listed();
        }
        Some(entry.waker)
    }

    #[inline(never)]
    fn wake_several(&self, mut count: usize) {
        // The wake of a waker that panics goes to the next. This stops one that also comes straight back.
        let mut retries = usize::MAX;
        while count > 0 && retries > 0 {
            let mut wakers = WakeList::default();
            let left = self.take_first(count, &mut wakers);
            retries = left.min(retries - 1);
            count = wakers.wake();
        }
    }

    /// Takes waiters out in order until `count` of them are exclusive. Returns how many may be left.
    #[inline]
    fn take_first(&self, mut count: usize, wakers: &mut WakeList) -> usize {
        let mut guard = lock(&self.line);
        let line = guard.get_or_insert_with(Line::new);
        let was_listed = line.len() > 0;
        // Whoever arms the slot after one taking has seen the caller's change.
        let mut is_slot_taken = false;
        while count > 0 {
            let queued = line.queued.first().map_or(Ticket::MAX, |entry| entry.ticket);
            let requeued = line.requeued.first_key_value().map_or(Ticket::MAX, |(&first, _)| first);
            let is_first = |ticket| !is_slot_taken && ticket < queued.min(requeued);
            let entry = if let Some(entry) = self.slot.take(is_first) {
                is_slot_taken = true;
                entry
            } else if requeued < queued {
                line.requeued.pop_first().expect("it has a first").1
            } else if let Some(entry) = line.queued.pop_front_if(|_| true) {
                self.served.store(queued as Seq, Relaxed);
                entry
            } else {
                break;
            };
            count -= usize::from(entry.is_exclusive);
            wakers.push(entry.waker);
        }
        if was_listed && line.len() == 0 {
            self.slot.clear_listed();
        }
        line.len() + 1
    }

    /// Adds a waiter: at the back if its ticket is 0, and else where that ticket belongs. It must then
    /// ask the queue again before it sleeps.
    #[inline]
    pub(super) fn join(&self, entry: Entry) -> (Ticket, Position) {
        match self.slot.arm(entry) {
            Ok(ticket) => (ticket, Position::Slot),
            Err(entry) => self.join_list(entry),
        }
    }

    #[inline(never)]
    fn join_list(&self, entry: Entry) -> (Ticket, Position) {
        let mut guard = lock(&self.line);
        let line = guard.get_or_insert_with(Line::new);
        let mut ticket = self.slot.join_list(line.len() == 0);
        if entry.ticket != 0 {
            return (line.requeue(entry), Position::Requeued);
        }
        if !IS_WIDE {
            line.narrow_tickets += 1;
            ticket = line.narrow_tickets;
        }
        (ticket, Position::Queued(line.queued.push_back(Entry { ticket, ..entry })))
    }

    /// Whether the waiter has yet to be woken. A wake that is still on its way may be missed.
    #[inline]
    pub(super) fn contains(&self, ticket: Ticket, position: Position) -> bool {
        self.peek(ticket, position).unwrap_or_else(|| self.lists(ticket, position))
    }

    /// The same, unless that takes the lock.
    #[inline(always)]
    pub(super) fn peek(&self, ticket: Ticket, position: Position) -> Option<bool> {
        match position {
            Position::Slot => Some(self.slot.holds(ticket)),
            // Relaxed: a poll that the wake has caused comes after it, and any other is followed by one.
            Position::Queued(_) if IS_WIDE => Some(ticket as Seq > self.served.load(Relaxed)),
            _ => None,
        }
    }

    #[inline(never)]
    fn lists(&self, ticket: Ticket, position: Position) -> bool {
        lock(&self.line).as_mut().is_some_and(|line| match position {
            Position::Queued(key) => line.queued.get(key).is_some_and(|held| held.ticket == ticket),
            _ => line.requeued.contains_key(&ticket),
        })
    }

    /// Takes the waiter out. Returns `false` if a wake has already done so.
    pub(super) fn remove(&self, ticket: Ticket, position: Position) -> bool {
        let entry = match position {
            Position::Slot => self.slot.take(|held| held == ticket),
            _ => self.remove_listed(ticket, position),
        };
        entry.map(|entry| contain(|| drop(entry))).is_some()
    }

    fn remove_listed(&self, ticket: Ticket, position: Position) -> Option<Entry> {
        let mut guard = lock(&self.line);
        let line = guard.as_mut()?;
        let entry = match position {
            Position::Queued(key) if line.queued.get(key)?.ticket != ticket => None,
            Position::Queued(key) => line.queued.remove(key),
            _ => line.requeued.remove(&ticket),
        }?;
        if line.len() == 0 {
            self.slot.clear_listed();
        }
        Some(entry)
    }
}
