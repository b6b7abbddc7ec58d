//! Those who wait on one side of a channel: one in a [`Slot`], and the rest in a [`Line`] under a lock.
//!
//! Invariant: a wake goes to the lowest ticket, and takes that waiter out together with its waker.
//! Wakers run outside the lock, since they may call into the channel.

use std::sync::atomic::AtomicU8;

use ringway_primitives::seq::{AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_primitives::sync::{Mutex, lock};

use super::slot::{Entry, IS_WIDE, Slot};
use super::{Line, Ticket, contain};

/// No waiter is starving.
pub(super) const FED: u8 = 0;
/// One is, and the next call is to step aside.
pub(super) const STARVING: u8 = 1;
/// A call has stepped aside, and the waiter has yet to come.
pub(super) const OFFERED: u8 = 2;

/// The waiters of one side.
#[derive(Default)]
pub struct Waiters {
    slot: Slot,
    /// Nobody in the line has a lower ticket. It spares one who has been woken the lock.
    floor: AtomicSeq,
    /// A hint that orders nothing, so it bypasses the shim.
    pub(super) fairness: AtomicU8,
    line: Mutex<Option<Box<Line<Entry>>>>,
}

impl Waiters {
    /// Follows a `SeqCst` change to the queue: wakes waiters until `count` of them are exclusive.
    #[inline(always)]
    pub fn notify(&self, count: usize) {
        if !self.is_empty() {
            self.wake(count);
        }
    }

    /// Whether nobody waits: a snapshot.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        !self.slot.has_waiters()
    }

    /// Follows the closing of the queue: wakes everybody, and has nobody step aside any more.
    #[inline]
    pub fn close(&self) {
        self.fairness.store(FED, Relaxed);
        self.notify(usize::MAX);
    }

    /// Whether a waiter has been overtaken so often that the next call which can wait is to step aside.
    #[inline(always)]
    pub fn is_starving(&self) -> bool {
        self.fairness.load(Relaxed) == STARVING
    }

    #[inline(never)]
    fn wake(&self, count: usize) {
        ringway_primitives::cold_path();
        // Whoever joins after this look sees the caller's change.
        if self.slot.is_listed() {
            self.wake_in_order(count);
        } else if let Some((_, entry)) = self.slot.take(|_| true) {
            contain(|| entry.waker.wake());
        }
    }

    /// It passes each ticket once, and none that is given out later, so it ends however soon a waker has its
    /// task wait again. The wake of a waker that panics goes to the next.
    #[inline(never)]
    fn wake_in_order(&self, mut count: usize) {
        let (mut from, mut last) = (0, Ticket::MAX);
        while count > 0 {
            let mut guard = lock(&self.line);
            let Some(line) = guard.as_deref_mut() else { return };
            last = last.min(if IS_WIDE { self.slot.newest() } else { line.next_ticket() - 1 });
            let first = line.find(from, |_| true).filter(|&first| first <= last);
            let in_slot = self.slot.take(|held| (from..=first.unwrap_or(last)).contains(&held));
            let Some((ticket, entry)) = in_slot.or_else(|| first.zip(self.unlist(line, first?)))
            else {
                return;
            };
            drop(guard);
            from = ticket + 1;
            count -= if contain(|| entry.waker.wake()) { entry.wakes } else { 0 };
        }
    }

    /// Adds a waiter where its ticket belongs, and returns that ticket, which is a new one if it was 0. The
    /// waiter must then ask the queue again before it sleeps.
    #[inline]
    pub(super) fn join(&self, ticket: Ticket, entry: Entry) -> Ticket {
        self.slot.arm(ticket, entry).unwrap_or_else(|entry| self.join_line(ticket, entry))
    }

    #[inline(never)]
    fn join_line(&self, mut ticket: Ticket, entry: Entry) -> Ticket {
        let mut guard = lock(&self.line);
        let line = &mut **guard.get_or_insert_default();
        let new = self.slot.join_line(line.is_empty());
        if ticket == 0 {
            ticket = if IS_WIDE { new } else { line.next_ticket() };
        }
        line.join(ticket, entry);
        self.floor.store(line.floor() as Seq, Relaxed);
        ticket
    }

    /// Whether a wake has taken the waiter out. It takes no lock, and may say no for any reason.
    #[inline(always)]
    pub(super) fn has_woken(&self, ticket: Ticket) -> bool {
        // Relaxed: while the waiter is listed, no value since its own joining says otherwise.
        let is_past = || IS_WIDE && (ticket as Seq) < self.floor.load(Relaxed);
        self.is_empty() || !self.slot.holds(ticket) && (is_past() || !self.slot.is_listed())
    }

    /// Whether the waiter has yet to be woken. A wake that is still on its way may be missed.
    pub(super) fn contains(&self, ticket: Ticket) -> bool {
        let is_listed = || lock(&self.line).as_mut().is_some_and(|line| line.get(ticket).is_some());
        self.slot.holds(ticket) || !self.has_woken(ticket) && is_listed()
    }

    /// Takes the waiter out. Returns `false` if a wake has already done so.
    pub(super) fn remove(&self, ticket: Ticket) -> bool {
        let entry = match self.slot.take(|held| held == ticket) {
            Some((_, entry)) => Some(entry),
            None if self.has_woken(ticket) => None,
            None => lock(&self.line).as_mut().and_then(|line| self.unlist(line, ticket)),
        };
        entry.map(|entry| contain(|| drop(entry))).is_some()
    }

    #[inline(always)]
    fn unlist(&self, line: &mut Line<Entry>, ticket: Ticket) -> Option<Entry> {
        let entry = line.remove(ticket)?;
        self.floor.store(line.floor() as Seq, Relaxed);
        if line.is_empty() {
            self.slot.clear_listed();
        }
        Some(entry)
    }
}
