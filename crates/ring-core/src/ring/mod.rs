//! The sequence ring, after Dmitry Vyukov's bounded MPMC queue.
//!
//! Invariant: the queue holds the positions from `head` up to `tail`. A thread claims positions by
//! moving one of the two, and only when their slots bear the stamp it expects. It then has those
//! slots to itself until it stamps them for the other side.
//!
//! ```text
//!              head                  tail
//!               v                     v
//!  [ free 1 ][ full 0 ][ full 0 ][ free 0 ]        phase and lap of each slot
//!
//!  free L --push claims, writes--> full L --pop claims, takes--> free L+1
//! ```
//!
//! A call takes effect when it claims. Values travel by the stamps alone: each `Release` store of a
//! stamp pairs with the `Acquire` load that precedes the slot's next claim.
//!
//! A call named `try_` gives up at a slot that another thread has claimed and not finished with. The
//! others wait for it, so that their "full" and "empty" are true. [`single`] has the path of one
//! push or pop.

mod ahead;
mod batch;
mod force;
mod laps;
mod retry;
mod single;
mod sole;
mod storage;

use core::panic::{RefUnwindSafe, UnwindSafe};
use core::sync::atomic::AtomicBool;

use ringway_primitives::pause::{Budget, Pacer};
use ringway_primitives::seq::{self, AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, SeqCst};
use ringway_primitives::{CachePadded, Lookahead, Miss, const_fn, drop_all};

use self::laps::{FREE, Phase};
#[cfg(feature = "alloc")]
pub use self::storage::HeapSlots;
pub use self::storage::{InlineSlots, RingSlot, Storage};
use crate::Iter;

/// A bounded queue for many producers, and for one consumer or many.
pub struct Ring<S: Storage> {
    head: CachePadded<Side>,
    tail: CachePadded<Side>,
    storage: S,
    /// How far ahead both sides prefetch: not at all, unless they are streaming between two cores.
    lookahead: Lookahead,
}

/// What the producers share, or the consumers.
struct Side {
    position: AtomicSeq,
    pacer: Pacer,
    /// Set by a `fast_` call that lost a race, so that the `try_` call after it steps aside first. It
    /// would otherwise win at once, on the line that it has just taken. A hint, which bypasses the shim.
    has_loser: AtomicBool,
}

impl Side {
    const_fn! {
        #[inline]
        const fn new(origin: Seq) -> CachePadded<Self> {
            let (pacer, has_loser) = (Pacer::new(origin), AtomicBool::new(false));
            CachePadded(Self { position: AtomicSeq::new(origin), pacer, has_loser })
        }
    }

    /// The position, for an attempt to claim it.
    #[inline(always)]
    fn current(&self) -> Seq {
        // Acquire: pairs with the claim that stored it, so that the stamps and the other side's
        // position are read no older than that claim's thread saw them.
        self.position.load(Acquire)
    }

    /// Claims the positions from `from` up to `to`. The lap in a position makes a stale claim fail.
    #[inline(always)]
    fn try_move(&self, from: Seq, to: Seq) -> bool {
        // SeqCst: pairs with `observe`, and with a channel's check for sleepers after it.
        self.position.compare_exchange(from, to, SeqCst, Relaxed).is_ok()
    }

    /// The position, for an answer that the caller will rely on.
    #[inline]
    fn observe(&self) -> Seq {
        // SeqCst: pairs with the claims, which puts the answer in one order with all of them.
        self.position.load(SeqCst)
    }

    fn step_aside(&self, budget: &mut Budget) {
        self.pacer.step_aside(budget, || self.position.load(Relaxed));
    }
}

// No user code runs between a claim and its stamp, so a panic leaves the ring whole.
impl<S: Storage> UnwindSafe for Ring<S> {}
impl<S: Storage> RefUnwindSafe for Ring<S> {}

impl<T, const N: usize> Ring<InlineSlots<T, N>> {
    const_fn! {
        /// An empty ring of `N` slots. It is all zeros, so a `static` costs no flash.
        pub const fn inline() -> Self {
            let origin = InlineSlots::<T, N>::LAPS.origin();
            Self {
                head: Side::new(origin),
                tail: Side::new(origin),
                storage: InlineSlots::new(),
                lookahead: Lookahead::new(),
            }
        }
    }
}

#[cfg(feature = "alloc")]
impl<T> Ring<HeapSlots<T>> {
    /// An empty ring of `capacity` slots.
    pub fn on_heap(capacity: usize) -> Result<Self, crate::CapacityError> {
        // SAFETY: the slots have just been made.
        HeapSlots::allocate(capacity)
            .map(|allocation| unsafe { Self::around(allocation.into_heap()) })
    }

    /// An empty ring on `slots`.
    ///
    /// # Safety
    ///
    /// They must be as [`HeapSlots::allocate`] made them.
    #[inline(always)]
    pub unsafe fn around(slots: ringway_primitives::memory::Heap<RingSlot<T>>) -> Self {
        let storage = HeapSlots::new(slots);
        let origin = storage.laps().origin();
        Self {
            head: Side::new(origin),
            tail: Side::new(origin),
            storage,
            lookahead: Lookahead::new(),
        }
    }
}

impl<T, S: Storage<Item = T>> Ring<S> {
    /// How many items fit.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.storage.slots().len()
    }

    /// How many items there were at some instant of the call. Lock-free.
    pub fn len(&self) -> usize {
        let mut tail = self.observe_tail().0;
        loop {
            let head = self.head.observe();
            match self.observe_tail().0 {
                same if same == tail => return self.storage.laps().distance(head, tail),
                moved => tail = moved,
            }
        }
    }

    /// Whether the ring was empty when `tail` was read.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.why_no_pop() != Miss::Busy
    }

    /// Whether the ring was full when `head` was read.
    #[inline]
    pub fn is_full(&self) -> bool {
        let (tail, _) = self.observe_tail();
        self.storage.laps().is_full(self.head.observe(), tail)
    }

    /// What stands in the way of a pop.
    #[inline(always)]
    pub fn why_no_pop(&self) -> Miss {
        let head = self.head.observe();
        match self.observe_tail() {
            (tail, _) if seq::precedes(head, tail) => Miss::Busy,
            (_, true) => Miss::Closed,
            (_, false) => Miss::WouldBlock,
        }
    }

    /// What stands in the way of a push.
    #[inline(always)]
    pub fn why_no_push(&self) -> Miss {
        match self.observe_tail() {
            (_, true) => Miss::Closed,
            (tail, _) if self.storage.laps().is_full(self.head.observe(), tail) => Miss::WouldBlock,
            _ => Miss::Busy,
        }
    }

    /// Refuses every push that has not yet claimed its slot.
    #[inline]
    pub fn shut(&self) {
        // SeqCst: as for a claim, with which it shares one order.
        self.tail.position.fetch_or(self.storage.laps().shut(), SeqCst);
    }

    /// Undoes [`shut`](Self::shut).
    pub fn reopen(&self) {
        // SeqCst: as for a claim, with which it shares one order.
        self.tail.position.fetch_and(!self.storage.laps().shut(), SeqCst);
    }

    /// Whether pushes are refused.
    #[inline]
    pub fn is_shut(&self) -> bool {
        self.observe_tail().1
    }

    /// A count that rises by at least one with each item.
    pub fn traffic(&self) -> Seq {
        self.head.position.load(Relaxed)
    }

    /// The items, from oldest to newest.
    pub fn iter(&mut self) -> Iter<'_, T> {
        let slots = self.run(self.head.observe(), self.len());
        // SAFETY: `&mut self` means that no call is under way, so each of these slots is full.
        unsafe { Iter::new(slots) }
    }

    /// The tail position, and whether the ring is shut.
    #[inline(always)]
    fn observe_tail(&self) -> (Seq, bool) {
        let (tail, shut) = (self.tail.observe(), self.storage.laps().shut());
        (tail & !shut, tail & shut != 0)
    }

    /// The side that looks for slots in `PHASE`.
    #[inline(always)]
    fn side<const PHASE: Phase>(&self) -> &Side {
        if PHASE == FREE { &self.tail } else { &self.head }
    }

    /// The slot at a position that `head` or `tail` has held.
    #[inline(always)]
    fn slot(&self, position: Seq) -> &RingSlot<T> {
        let index = self.storage.laps().index(position);
        debug_assert!(index < self.capacity());
        // SAFETY: positions come from `Laps::advance`, which keeps the index under the capacity.
        unsafe { self.storage.slots().get_unchecked(index) }
    }

    /// The `count` slots from `position`: those in its lap, then those in the next.
    #[inline]
    fn run(&self, position: Seq, count: usize) -> [&[RingSlot<T>]; 2] {
        let (wrapped, rest) = self.storage.slots().split_at(self.storage.laps().index(position));
        let straight = count.min(rest.len());
        [&rest[..straight], &wrapped[..count - straight]]
    }
}

impl<S: Storage> Drop for Ring<S> {
    fn drop(&mut self) {
        if core::mem::needs_drop::<S::Item>() {
            drop_all(|| self.try_pop(Budget::SPENT));
        }
    }
}
