//! The place of the first waiter: one word of state and one waker, with no lock.
//!
//! ```text
//!  state  [ turn ............ | wakes under way | LISTED | WRITING | RELIABLE | ARMED ]
//!
//!  idle --same waker: one update--------------------> armed --a wake, or the waiter leaves--> idle
//!    '---another waker: WRITING, replace it, then arm---'
//! ```
//!
//! Invariant: the waker is replaced only under `WRITING`, which is taken only while the slot is not
//! armed and no wake is under way. A wake only borrows the waker, which stays for the task's next
//! wait. Nobody ever waits for the slot: who cannot have it joins the list.

use std::cell::UnsafeCell;
use std::task::Waker;

use ringway_primitives::seq::{AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};
use ringway_primitives::sync::{Access, AtomicUsize};

use super::waker::{Identity, contain};

const ARMED: Seq = 1;
/// The waiter will use a wake or pass it on.
const RELIABLE: Seq = 2;
const WRITING: Seq = 4;
/// The list behind the slot has somebody in it.
const LISTED: Seq = 8;
const ONE_WAKE: Seq = 16;
const WAKES: Seq = 15 * ONE_WAKE;
const ONE_TURN: Seq = 256;

/// One arming of the slot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Turn(Seq);

impl Turn {
    fn of(state: Seq) -> Self {
        Self(state & !(LISTED | WAKES))
    }
}

pub(super) struct Slot {
    state: AtomicSeq,
    /// That of the waker, which can be read without borrowing it.
    identity: [AtomicUsize; 2],
    waker: UnsafeCell<Option<Waker>>,
    access: Access,
}

// SAFETY: by the invariant the waker is written by one thread at a time, and not while it is read.
unsafe impl Sync for Slot {}

impl Slot {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            state: AtomicSeq::new(0),
            identity: Identity::NONE.0.map(AtomicUsize::new),
            waker: UnsafeCell::new(None),
            access: Access::new(),
        }
    }

    /// Whether anybody waits, in the slot or in the list.
    #[inline(always)]
    pub(super) fn has_waiters(&self) -> bool {
        // SeqCst: with the caller's change to the queue, pairs with `arm` and `set_listed`.
        self.state.load(SeqCst) & (ARMED | LISTED) != 0
    }

    pub(super) fn is_listed(&self) -> bool {
        self.state.load(Relaxed) & LISTED != 0
    }

    /// Records, under the list's lock, whether it has anybody in it.
    pub(super) fn set_listed(&self, is_listed: bool) {
        if is_listed {
            // SeqCst: with the caller's next look at the queue, pairs with `has_waiters`.
            self.state.fetch_or(LISTED, SeqCst);
        } else {
            self.state.fetch_and(!LISTED, Relaxed);
        }
    }

    /// Takes the slot, if it is free and the list is empty or the caller comes `before_list`.
    #[inline(always)]
    pub(super) fn arm(&self, waker: &Waker, is_reliable: bool, before_list: bool) -> Option<Turn> {
        let taken = ARMED | WRITING | if before_list { 0 } else { LISTED };
        let arming = ONE_TURN + ARMED + if is_reliable { RELIABLE } else { 0 };
        loop {
            // Acquire: pairs with the end of a writing, so that `holds` reads its identity.
            let state = self.state.load(Acquire);
            if state & taken != 0 || state & WAKES == WAKES {
                return None;
            }
            if !self.holds(waker) {
                return self.replace(state, || Some(waker.clone()), arming);
            }
            // A writing since the load would have changed the turn.
            let armed = state.wrapping_add(arming);
            // SeqCst: with the caller's next look at the queue, pairs with `has_waiters`.
            if self.state.compare_exchange(state, armed, SeqCst, Relaxed).is_ok() {
                return Some(Turn::of(armed));
            }
        }
    }

    /// Whether the slot's waker wakes the same task as `waker`.
    #[inline]
    pub(super) fn holds(&self, waker: &Waker) -> bool {
        self.identity() == Identity::of(waker)
    }

    /// Whether `turn` has yet to be woken.
    #[inline]
    pub(super) fn is_armed(&self, turn: Turn) -> bool {
        // Relaxed: a poll that the wake has caused comes after it, and any other is followed by one.
        Turn::of(self.state.load(Relaxed)) == turn
    }

    /// Ends `turn`. Returns `false` if a wake has already done so.
    pub(super) fn disarm(&self, turn: Turn) -> bool {
        self.end_turn(|state| Turn::of(state) == turn, 0).is_some()
    }

    /// Wakes the waiter, if there is one. Returns whether it can be relied on to use the wake.
    #[inline]
    pub(super) fn wake(&self) -> bool {
        let Some(state) = self.end_turn(|state| state & ARMED != 0, ONE_WAKE) else { return false };
        self.access.read();
        // SAFETY: the waker is not replaced while this wake is counted.
        let waker = unsafe { &*self.waker.get() };
        let is_woken = contain(|| waker.iter().for_each(Waker::wake_by_ref));
        // Release: pairs with the exchange in `replace`, which ends the borrow.
        self.state.fetch_add(ONE_WAKE.wrapping_neg(), Release);
        is_woken && state & RELIABLE != 0
    }

    /// Drops the waker that an earlier wait has left, unless it is in use.
    #[inline]
    pub(super) fn forget_waker(&self) {
        if self.identity() != Identity::NONE {
            self.replace(self.state.load(Relaxed), || None, ONE_TURN);
        }
    }

    /// Disarms the slot and adds `extra`, if `applies`. Returns the state before.
    #[inline]
    fn end_turn(&self, applies: impl Fn(Seq) -> bool, extra: Seq) -> Option<Seq> {
        let mut state = self.state.load(Relaxed);
        while applies(state) {
            let idle = (state & !(ARMED | RELIABLE)) + extra;
            // Acquire: pairs with the arming, for the waker.
            match self.state.compare_exchange(state, idle, Acquire, Relaxed) {
                Ok(_) => return Some(state),
                Err(now) => state = now,
            }
        }
        None
    }

    /// Replaces the waker and adds `then` to the state, unless the slot is in use or not in `state`.
    #[cold]
    fn replace(&self, state: Seq, new: impl FnOnce() -> Option<Waker>, then: Seq) -> Option<Turn> {
        if state & (ARMED | WRITING | WAKES) != 0 {
            return None;
        }
        let (mut waker, mut turn) = (new(), None);
        // Acquire: pairs with the end of each earlier wake and writing.
        if self.state.compare_exchange(state, state | WRITING, Acquire, Relaxed).is_ok() {
            let identity = waker.as_ref().map_or(Identity::NONE, Identity::of);
            self.identity.iter().zip(identity.0).for_each(|(word, new)| word.store(new, Relaxed));
            self.access.write();
            // SAFETY: `WRITING` makes the waker ours.
            waker = unsafe { self.waker.get().replace(waker) };
            // SeqCst: as for the exchange in `arm`. It also releases the waker and its identity.
            let before = self.state.fetch_add(then - WRITING, SeqCst);
            turn = Some(Turn::of(before.wrapping_add(then - WRITING)));
        }
        contain(|| drop(waker));
        turn
    }

    #[inline]
    fn identity(&self) -> Identity {
        Identity(self.identity.each_ref().map(|word| word.load(Relaxed)))
    }
}
