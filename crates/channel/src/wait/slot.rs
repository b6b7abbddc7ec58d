//! A place for one waiter that needs no lock, and the word that says whether anybody waits.
//!
//! ```text
//!  state  [ tickets given out ...... | EXCLUSIVE | ARMED | WRITING | LISTED ]
//!
//!  free --a waiter: WRITING--> writing --> armed --a wake, or the waiter: take the waker--> free
//! ```
//!
//! Invariant: the slot owns a waker exactly while it is `ARMED`. Whoever takes it reads its two words
//! first, as from a seqlock, and owns them if the state has not changed since. Each arming counts a
//! ticket, so no armed state comes twice. Nobody waits for the slot: who cannot have it joins the line.

use std::ptr;
use std::task::{RawWakerVTable, Waker};

use ringway_primitives::seq::{AtomicSeq, Seq};
use ringway_primitives::sync::AtomicPtr;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};

use super::{Ticket, contain};

/// A narrow state would come round again, so then the slot is not used, and the line counts tickets.
pub(super) const IS_WIDE: bool = Seq::BITS == 64;

/// Somebody waits in the line.
const LISTED: Seq = 1;
const WRITING: Seq = 2;
const ARMED: Seq = 4;
/// The waiter's interest is [`Exclusive`](super::Interest::Exclusive).
const EXCLUSIVE: Seq = 8;
const ONE_TICKET: Seq = 16;

/// A waiter, as a wake finds it.
pub(super) struct Entry {
    pub(super) waker: Waker,
    /// How many wakes it stands for: 1 if it is exclusive, and else none.
    pub(super) wakes: usize,
}

#[derive(Default)]
pub(super) struct Slot {
    state: AtomicSeq,
    ticket: AtomicSeq,
    data: AtomicPtr<()>,
    vtable: AtomicPtr<RawWakerVTable>,
}

#[allow(clippy::useless_conversion, clippy::unnecessary_cast, reason = "`Seq` can be narrow")]
impl Slot {
    /// Whether anybody waits, in the slot or in the line.
    #[inline(always)]
    pub(super) fn has_waiters(&self) -> bool {
        // SeqCst: with the caller's change to the queue, pairs with `arm` and `join_line`.
        self.state.load(SeqCst) & (ARMED | LISTED) != 0
    }

    #[inline]
    pub(super) fn is_listed(&self) -> bool {
        self.state.load(Relaxed) & LISTED != 0
    }

    /// The last ticket that has been given out.
    pub(super) fn newest(&self) -> Ticket {
        Ticket::from(self.state.load(Relaxed) / ONE_TICKET)
    }

    /// Records, under the line's lock, that somebody joins it. Returns a new ticket.
    pub(super) fn join_line(&self, is_first: bool) -> Ticket {
        let step = ONE_TICKET + if is_first { LISTED } else { 0 };
        // SeqCst: with the caller's next look at the queue, pairs with `has_waiters`.
        Ticket::from(self.state.fetch_add(step, SeqCst) / ONE_TICKET + 1)
    }

    /// Records, under the line's lock, that it is empty.
    pub(super) fn clear_listed(&self) {
        self.state.fetch_and(!LISTED, Relaxed);
    }

    /// Puts `entry` in the slot and returns its ticket, which is a new one if `ticket` is 0.
    ///
    /// A newcomer is refused while others are listed, which leaves the slot to one who comes back.
    #[inline]
    pub(super) fn arm(&self, ticket: Ticket, entry: Entry) -> Result<Ticket, Entry> {
        let state = self.state.load(Relaxed);
        let in_use = ARMED | WRITING | if ticket == 0 { LISTED } else { 0 };
        let writing = state.wrapping_add(ONE_TICKET + WRITING);
        // Acquire: pairs with the exchange in `take`, whose loads so come before the stores below.
        let claim = || self.state.compare_exchange(state, writing, Acquire, Relaxed).is_ok();
        if !IS_WIDE || state & in_use != 0 || !claim() {
            return Err(entry);
        }
        let ticket = if ticket == 0 { Ticket::from(writing / ONE_TICKET) } else { ticket };
        self.ticket.store(ticket as Seq, Relaxed);
        self.data.store(entry.waker.data().cast_mut(), Relaxed);
        self.vtable.store(ptr::from_ref(entry.waker.vtable()).cast_mut(), Relaxed);
        let armed = ARMED + EXCLUSIVE * entry.wakes as Seq;
        std::mem::forget(entry);
        // SeqCst: with the caller's next look at the queue, pairs with `has_waiters`. It also releases
        // the stores above to `occupant`.
        self.state.fetch_add(armed - WRITING, SeqCst);
        Ok(ticket)
    }

    /// Whether the waiter with `ticket` is in the slot.
    #[inline]
    pub(super) fn holds(&self, ticket: Ticket) -> bool {
        self.occupant().is_some_and(|(_, held)| held == ticket)
    }

    /// Takes the waiter out, if there is one and `wanted` accepts its ticket.
    #[inline]
    pub(super) fn take(&self, wanted: impl Fn(Ticket) -> bool) -> Option<(Ticket, Entry)> {
        loop {
            let (state, ticket) = self.occupant().filter(|&(_, ticket)| wanted(ticket))?;
            let (data, vtable) = (self.data.load(Relaxed), self.vtable.load(Relaxed));
            let free = state & !(ARMED | EXCLUSIVE);
            // Release: pairs with the exchange in `arm`.
            if self.state.compare_exchange(state, free, Release, Relaxed).is_ok() {
                // SAFETY: the state has not changed, so this is the table that `arm` stored, a static.
                let vtable = unsafe { &*vtable };
                // SAFETY: these are the parts of the waker that `arm` forgot, and only one exchange wins.
                let waker = unsafe { Waker::new(data, vtable) };
                return Some((ticket, Entry { waker, wakes: usize::from(state & EXCLUSIVE != 0) }));
            }
        }
    }

    /// The state and the waiter's ticket, if the slot is armed.
    #[inline]
    fn occupant(&self) -> Option<(Seq, Ticket)> {
        // Acquire: pairs with the end of `arm`.
        let state = self.state.load(Acquire);
        (state & ARMED != 0).then(|| (state, Ticket::from(self.ticket.load(Relaxed))))
    }
}

impl Drop for Slot {
    /// Only a waiter that was leaked is still here.
    #[inline]
    fn drop(&mut self) {
        if let Some(entry) = self.take(|_| true) {
            contain(|| drop(entry));
        }
    }
}
