//! Those who wait on one side of a channel, in the order in which they will be woken.
//!
//! ```text
//!  [ slot ] <- [ entry ] <-> [ entry ] <-> [ entry ] <- newcomers
//!    no lock     ^ a waiter that was woken and overtaken comes back in here, or into the slot
//! ```
//!
//! A wake takes its waiter out of the line, so one that then succeeds has nothing left to do here.
//! Wakers run outside the lock, since they may call into the channel. event-listener, the usual
//! choice for such a list, runs them inside.

use std::task::Waker;

use ringway_primitives::seq::{self, AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicUsize, Mutex, lock};

use super::list::{Key, List};
use super::slot::{Slot, Turn};
use super::waker::{Identity, contain};

/// The waiters of one side.
pub struct Waiters {
    slot: Slot,
    /// How many have been overtaken so often that later calls queue behind them.
    owed: AtomicUsize,
    /// Whoever joined the back of the list with a ticket before this one has left it.
    served: AtomicSeq,
    line: Mutex<Line>,
}

#[derive(Default)]
struct Line {
    list: List<Entry>,
    next_ticket: Seq,
}

struct Entry {
    waker: Waker,
    ticket: Seq,
    is_reliable: bool,
    jumped: bool,
}

/// Where a waiter stands.
#[derive(Clone, Copy)]
pub(super) enum Spot {
    Slot(Turn),
    List { key: Key, ticket: Seq, jumped: bool, waker: Identity },
}

impl Line {
    fn entry(&mut self, key: Key, ticket: Seq) -> Option<&mut Entry> {
        self.list.get(key).filter(|entry| entry.ticket == ticket)
    }
}

impl Waiters {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            slot: Slot::new(),
            owed: AtomicUsize::new(0),
            served: AtomicSeq::new(0),
            line: Mutex::default(),
        }
    }

    /// Follows a `SeqCst` change to the queue: wakes waiters until `count` of them can be relied on to
    /// use the wake or pass it on.
    #[inline(always)]
    pub fn notify(&self, count: usize) {
        if self.slot.has_waiters() {
            self.wake(count);
        }
    }

    #[cold]
    #[inline(never)]
    fn wake(&self, count: usize) {
        let left = count - usize::from(self.slot.wake());
        if left > 0 && self.slot.is_listed() {
            self.wake_listed(left);
        }
    }

    #[inline(never)]
    fn wake_listed(&self, mut left: usize) {
        // Those who join from now on have seen the change. Without this a waker that waits again at
        // once could keep the loop going.
        let mut horizon = None;
        while left > 0 && self.slot.is_listed() {
            let Some(entry) = self.take_first(&mut horizon) else { return };
            left -= usize::from(contain(|| entry.waker.wake()) && entry.is_reliable);
        }
    }

    fn take_first(&self, horizon: &mut Option<Seq>) -> Option<Entry> {
        let line = &mut *lock(&self.line);
        let horizon = *horizon.get_or_insert(line.next_ticket);
        let key = line.list.front()?;
        let &mut Entry { ticket, jumped, .. } = line.list.get(key)?;
        if !jumped {
            seq::precedes(ticket, horizon).then_some(())?;
            self.served.store(ticket.wrapping_add(1), Relaxed);
        }
        self.remove(line, key)
    }

    fn remove(&self, line: &mut Line, key: Key) -> Option<Entry> {
        let entry = line.list.remove(key);
        if line.list.front().is_none() {
            self.slot.set_listed(false);
        }
        entry
    }

    /// Joins the line: at the back, unless the waiter `jumps` to the front. It must then ask the
    /// queue again before it sleeps.
    #[inline(always)]
    pub(super) fn join(&self, waker: &Waker, is_reliable: bool, jumps: bool) -> Spot {
        match self.slot.arm(waker, is_reliable, jumps) {
            Some(turn) => Spot::Slot(turn),
            None => self.join_list(waker, is_reliable, jumps),
        }
    }

    fn join_list(&self, waker: &Waker, is_reliable: bool, jumped: bool) -> Spot {
        let waker = waker.clone();
        let identity = Identity::of(&waker);
        let line = &mut *lock(&self.line);
        let ticket = line.next_ticket;
        line.next_ticket = ticket.wrapping_add(1);
        let key = line.list.insert(Entry { waker, ticket, is_reliable, jumped });
        line.list.line_up(key, jumped);
        self.slot.set_listed(true);
        Spot::List { key, ticket, jumped, waker: identity }
    }

    /// Whether a wake has taken the waiter out of the line. One that is still on its way may be missed.
    #[inline]
    pub(super) fn is_woken(&self, spot: Spot) -> bool {
        match spot {
            Spot::Slot(turn) => !self.slot.is_armed(turn),
            Spot::List { ticket, jumped: false, .. } => {
                seq::precedes(ticket, self.served.load(Relaxed))
            }
            Spot::List { key, ticket, .. } => lock(&self.line).entry(key, ticket).is_none(),
        }
    }

    /// Has the waiter woken through `waker`, from the same place. Returns `None` if it has been woken.
    pub(super) fn renew(&self, spot: Spot, waker: &Waker, is_reliable: bool) -> Option<Spot> {
        match spot {
            // Once this turn is over, the slot may hold somebody else's waker.
            Spot::Slot(turn) if self.slot.holds(waker) => self.slot.is_armed(turn).then_some(spot),
            Spot::Slot(turn) => {
                self.slot.disarm(turn).then(|| self.join(waker, is_reliable, is_reliable))
            }
            Spot::List { waker: held, .. } if held == Identity::of(waker) => Some(spot),
            Spot::List { key, ticket, jumped, .. } => {
                let mut spare = waker.clone();
                let renewed = Spot::List { key, ticket, jumped, waker: Identity::of(&spare) };
                let swap = |entry: &mut Entry| std::mem::swap(&mut entry.waker, &mut spare);
                let found = lock(&self.line).entry(key, ticket).map(swap);
                contain(|| drop(spare));
                found.map(|()| renewed)
            }
        }
    }

    /// Leaves the line. Returns `false` if a wake had already taken the waiter out.
    pub(super) fn leave(&self, spot: Spot) -> bool {
        match spot {
            Spot::Slot(turn) => self.slot.disarm(turn),
            Spot::List { key, ticket, .. } => {
                let mut line = lock(&self.line);
                let is_there = line.entry(key, ticket).is_some();
                let entry = is_there.then(|| self.remove(&mut line, key));
                drop(line);
                contain(|| drop(entry));
                is_there
            }
        }
    }

    /// Drops the waker that the slot keeps between waits.
    #[inline]
    pub(crate) fn forget_waker(&self) {
        self.slot.forget_waker();
    }

    #[inline(always)]
    pub(crate) fn owed(&self) -> usize {
        // SeqCst: with the caller's joining, pairs with `settle_debt`.
        self.owed.load(SeqCst)
    }

    pub(super) fn add_debt(&self) {
        self.owed.fetch_add(1, Relaxed);
    }

    /// Ends a debt. Somebody may have queued behind it for what is now free, so one waiter is woken.
    pub(super) fn settle_debt(&self) {
        // SeqCst: with the look for waiters, pairs with `owed`.
        self.owed.fetch_sub(1, SeqCst);
        self.notify(1);
    }
}
