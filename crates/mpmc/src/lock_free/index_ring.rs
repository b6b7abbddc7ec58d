//! A lock-free queue of small integers that is never asked to hold more than it can.
//!
//! ```text
//! position  [ lap ........ | place ]
//! entry     [ lap ........ | index ]      the lap of the position that was last written here
//! ```
//!
//! Invariant: positions are written in order, each by one compare-and-swap that stores the index and
//! its lap together, so there is no half-done push to wait for. The queue is the written positions
//! from `head` on. The pusher holds one of the indices, so the entry it overwrites has been popped.
//!
//! This is the compare-and-swap ring of Nikolaev's paper, with the tail demoted to a hint. His
//! fetch-add ring, SCQ, can tell "empty" only while there are no more threads than slots.

use ringway_primitives::memory::{Heap, RawAllocation};
use ringway_primitives::pause::{Budget, Pacer};
use ringway_primitives::seq::{self, AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};
use ringway_primitives::tuning::IS_TEST_BUILD;
use ringway_primitives::{CachePadded, Pages};
use ringway_ring_core::{CapacityError, with_capacity};

pub(super) struct IndexRing {
    head: CachePadded<Side>,
    /// Every position before this one is written. A paused thread may set it back.
    tail_hint: CachePadded<Side>,
    /// A power of two of them.
    entries: Heap<AtomicSeq>,
}

struct Side {
    position: AtomicSeq,
    pacer: Pacer,
}

impl Side {
    fn new(origin: Seq) -> CachePadded<Self> {
        CachePadded(Self { position: AtomicSeq::new(origin), pacer: Pacer::new(origin) })
    }

    #[cold]
    fn step_aside(&self, budget: &mut Budget) {
        self.pacer.step_aside(budget, || self.position.load(Relaxed));
    }
}

impl IndexRing {
    /// An empty ring for the indices under `capacity`.
    pub(super) fn new(capacity: usize) -> Result<Self, CapacityError> {
        let mut origin = 0;
        let allocation = with_capacity(capacity, |capacity| {
            let size = capacity.next_power_of_two();
            // Starting a lap in makes an entry of zero an unwritten one.
            origin = if IS_TEST_BUILD { seq::origin(size as Seq) } else { size as Seq };
            let unwritten = origin.wrapping_sub(size as Seq);
            // SAFETY: the allocation passes a pointer that is valid for writes.
            let init = |entry: *mut AtomicSeq| unsafe { entry.write(AtomicSeq::new(unwritten)) };
            // SAFETY: that writes a whole entry, which is zero outside the test builds.
            unsafe { RawAllocation::zeroed(size, init) }
        })?;
        let entries = allocation.into_heap();
        pages(&entries).prefault_ends();
        Ok(Self { head: Side::new(origin), tail_hint: Side::new(origin), entries })
    }

    #[inline]
    pub(super) fn push(&self, index: usize, budget: &mut Budget) {
        loop {
            let (tail, old) = self.find_tail();
            let new = self.lap(tail) | index as Seq;
            // SeqCst: pairs with `read`, and releases the index's slot to whoever pops it.
            if self.entry(tail).compare_exchange(old, new, SeqCst, Relaxed).is_ok() {
                // Release: pairs with the load in `find_tail`.
                self.tail_hint.position.store(tail.wrapping_add(1), Release);
                if old == 0 {
                    pages(&self.entries).prefault_after((tail & self.mask()) as usize);
                }
                return;
            }
            self.tail_hint.step_aside(budget);
        }
    }

    #[inline]
    pub(super) fn pop(&self, budget: &mut Budget) -> Option<usize> {
        let pacer = &self.head.pacer;
        loop {
            let head = self.head();
            let entry = self.read(head);
            if self.is_unwritten(entry, head) {
                let is_written = || !self.is_unwritten(self.read(head), head);
                if !(pacer.is_due(head) && pacer.pace(head, self.entries.len(), budget, is_written))
                {
                    return None;
                }
            } else if self.lap(entry) == self.lap(head) && self.claim(head) {
                return Some((entry & self.mask()) as usize);
            } else {
                self.head.step_aside(budget);
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        let (tail, _) = self.find_tail();
        seq::lead(self.head(), tail)
    }

    pub(super) fn is_empty(&self) -> bool {
        loop {
            let head = self.head();
            let entry = self.read(head);
            if self.is_unwritten(entry, head) || self.lap(entry) == self.lap(head) {
                return self.is_unwritten(entry, head);
            }
        }
    }

    #[inline]
    fn head(&self) -> Seq {
        // Acquire: pairs with `claim`, so that entries are read no older than its thread saw them.
        self.head.position.load(Acquire)
    }

    #[inline]
    fn claim(&self, head: Seq) -> bool {
        // SeqCst: pairs with the other claims, which puts all pops in one order with the pushes.
        self.head.position.compare_exchange(head, head.wrapping_add(1), SeqCst, Relaxed).is_ok()
    }

    /// The first unwritten position, and the entry that is there.
    #[inline]
    fn find_tail(&self) -> (Seq, Seq) {
        // Acquire: pairs with the store in `push`, so the positions before it read as written.
        let mut tail = self.tail_hint.position.load(Acquire);
        loop {
            let entry = self.read(tail);
            if self.is_unwritten(entry, tail) {
                return (tail, entry);
            }
            // Skip to just past the position that wrote this entry, however many laps on that is.
            tail = (self.lap(entry) | tail & self.mask()).wrapping_add(1);
        }
    }

    #[inline]
    fn read(&self, position: Seq) -> Seq {
        // SeqCst: pairs with the exchange in `push`, and acquires the index's slot.
        self.entry(position).load(SeqCst)
    }

    #[inline]
    fn is_unwritten(&self, entry: Seq, position: Seq) -> bool {
        seq::precedes(self.lap(entry), self.lap(position))
    }

    #[inline]
    fn entry(&self, position: Seq) -> &AtomicSeq {
        &self.entries[(position & self.mask()) as usize]
    }

    #[inline]
    fn lap(&self, position_or_entry: Seq) -> Seq {
        position_or_entry & !self.mask()
    }

    #[inline]
    fn mask(&self) -> Seq {
        self.entries.len() as Seq - 1
    }
}

#[inline(always)]
fn pages(entries: &[AtomicSeq]) -> Pages<'_, AtomicSeq> {
    Pages::new(entries, |entry| entry)
}
