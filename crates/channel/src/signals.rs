//! Who is asleep, and who has gone.
//!
//! One word of flags tells a send or a receive whether it has anything to do here. No wake is lost,
//! because each party writes before it reads, with a `SeqCst` fence or write between:
//!
//! ```text
//!  sleeper: join the list, set the flag | look at the queue again, then sleep
//!  waker:   change the queue            | read the flag, then wake from the list
//! ```
//!
//! The lists are our own because wakers must run outside the lock: a waker may call into the channel.
//! event-listener, the usual choice, runs them inside it.

use std::collections::VecDeque;
use std::sync::PoisonError;

use ringway_primitives::CachePadded;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};
use ringway_primitives::sync::{AtomicU8, Mutex, MutexGuard, fence};

use crate::sleeper::Sleeper;

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Senders,
    Receivers,
}

impl Side {
    /// The flag that says that this side's list is not empty.
    pub(crate) const fn asleep(self) -> u8 {
        1 << self as u8
    }

    /// The flag that says that this side's last handle has been dropped.
    pub(crate) const fn gone(self) -> u8 {
        4 << self as u8
    }
}

/// A place in a list. Later places have higher numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket(u64);

#[derive(Default)]
struct List {
    sleepers: VecDeque<(Ticket, Sleeper)>,
    next: Ticket,
}

pub(crate) struct Signals {
    flags: CachePadded<AtomicU8>,
    lists: [Mutex<List>; 2],
}

impl Signals {
    pub(crate) fn new() -> Self {
        Self { flags: CachePadded(AtomicU8::new(0)), lists: Default::default() }
    }

    /// The flags, for a call that has just changed the queue, with a `SeqCst` write or without.
    #[inline(always)]
    pub(crate) fn flags_after_change(&self, wrote_seq_cst: bool) -> u8 {
        if !wrote_seq_cst {
            // SeqCst: pairs with the fences in `join` and `Shared::orphan`.
            fence(SeqCst);
        }
        // SeqCst: with the queue's write, pairs with the same two fences.
        self.flags.load(SeqCst)
    }

    #[inline(always)]
    pub(crate) fn is_gone(&self, side: Side) -> bool {
        // Acquire: pairs with `mark_gone`, so all that the side did is visible.
        self.flags.load(Acquire) & side.gone() != 0
    }

    pub(crate) fn mark_gone(&self, side: Side) {
        // Release: pairs with `is_gone`.
        self.flags.fetch_or(side.gone(), Release);
    }

    /// Adds a sleeper. The caller must look at the queue once more before it sleeps.
    pub(crate) fn join(&self, side: Side, sleeper: Sleeper) -> Ticket {
        let mut list = self.lock(side);
        let ticket = list.next;
        list.next.0 += 1;
        list.sleepers.push_back((ticket, sleeper));
        self.flags.fetch_or(side.asleep(), Relaxed);
        drop(list);
        // SeqCst: pairs with `flags_after_change`.
        fence(SeqCst);
        ticket
    }

    /// Takes a sleeper off the list. Returns `true` if a wake had already done so.
    pub(crate) fn leave(&self, side: Side, ticket: Ticket) -> bool {
        let found = self.remove(side, |list| {
            list.sleepers.binary_search_by_key(&ticket, |(ticket, _)| *ticket).ok()
        });
        found.map(Sleeper::dismiss).is_none()
    }

    /// Wakes up to `count` of those who are asleep now, longest waiting first.
    #[cold]
    pub(crate) fn wake(&self, side: Side, mut count: usize) {
        let mut horizon = None;
        let mut longest_waiting = |list: &List| {
            let (ticket, _) = list.sleepers.front()?;
            (*ticket < *horizon.get_or_insert(list.next)).then_some(0)
        };
        while count > 0 {
            let Some(sleeper) = self.remove(side, &mut longest_waiting) else { return };
            count -= usize::from(sleeper.wake());
        }
    }

    fn remove(&self, side: Side, pick: impl FnOnce(&List) -> Option<usize>) -> Option<Sleeper> {
        let mut list = self.lock(side);
        let (_, sleeper) = pick(&list).and_then(|index| list.sleepers.remove(index))?;
        if list.sleepers.is_empty() {
            self.flags.fetch_and(!side.asleep(), Relaxed);
        }
        Some(sleeper)
    }

    fn lock(&self, side: Side) -> MutexGuard<'_, List> {
        self.lists[side as usize].lock().unwrap_or_else(PoisonError::into_inner)
    }
}
