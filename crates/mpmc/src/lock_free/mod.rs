//! A bounded queue in which no thread can hold up another.
//!
//! The structure is that of Ruslan Nikolaev's circular queues (DISC 2019). Items lie in an array,
//! and what is queued is their indices, which fit in one atomic word:
//!
//! ```text
//!          push: take an index, write its slot, queue the index
//!  [ free ] ---------------------------------------------------> [ ready ]
//!           <---------------------------------------------------
//!          pop: take an index, read its slot, give the index back
//! ```
//!
//! Invariant: each index is fresh, in one of the two rings, or held by one call, which owns its slot.
//! Fresh indices are handed out by a counter, so that making a queue need not fill a ring.

mod index_ring;

use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use ringway_primitives::memory::Heap;
use ringway_primitives::pause::Budget;
use ringway_primitives::sync::AtomicUsize;
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_primitives::{Drain, IntoIter, drop_all, into_iter};
use ringway_ring_core::{CapacityError, Slot, or_panic, with_capacity};

use self::index_ring::IndexRing;

/// A bounded, lock-free queue for any number of producers and consumers.
///
/// A thread that is paused inside a call ties up the one slot that it is using, and that slot counts
/// towards full. Everyone else carries on. It uses only single-word atomics.
///
/// [`Queue`](crate::Queue) is faster. Choose this one when a thread may be suspended for long, or
/// interrupted by code that uses the same queue.
///
/// ```
/// use ringway_mpmc::LockFreeQueue;
///
/// let queue = LockFreeQueue::new(1);
/// assert_eq!(queue.push('a'), Ok(()));
/// assert_eq!(queue.push('b'), Err('b'));
/// assert_eq!(queue.pop(), Some('a'));
/// ```
pub struct LockFreeQueue<T> {
    free: IndexRing,
    ready: IndexRing,
    slots: Heap<Slot<(), T>>,
    /// The first index that has never been used. After the first lap it is only read.
    fresh: AtomicUsize,
}

impl<T> LockFreeQueue<T> {
    /// Makes a queue that holds exactly `capacity` items. It allocates here and never again.
    ///
    /// # Panics
    ///
    /// If `capacity` is 0 or too large to allocate.
    #[must_use]
    #[track_caller]
    pub fn new(capacity: usize) -> Self {
        or_panic(Self::try_new(capacity))
    }

    /// Like [`new`](Self::new), but returns an error where that panics.
    pub fn try_new(capacity: usize) -> Result<Self, CapacityError> {
        Ok(Self {
            free: IndexRing::new(capacity)?,
            ready: IndexRing::new(capacity)?,
            // SAFETY: the state has no bytes.
            slots: with_capacity(capacity, |len| unsafe { Slot::allocate(len, || ()) })?
                .into_heap(),
            fresh: AtomicUsize::new(0),
        })
    }

    /// Adds an item. Hands it back if, at some instant of the call, every slot held an item or was
    /// in use by another call. **Lock-free.**
    #[doc(alias = "enqueue", alias = "offer", alias = "try_push")]
    #[inline]
    pub fn push(&self, value: T) -> Result<(), T> {
        let budget = &mut { Budget::FULL };
        let Some(index) = self.take_fresh().or_else(|| self.free.pop(budget)) else {
            return Err(value);
        };
        // SAFETY: holding the index makes the slot ours.
        unsafe { self.slots[index].write(value) };
        self.ready.push(index, budget);
        Ok(())
    }

    /// Removes the oldest item, or returns `None` if the queue was empty at some instant of the
    /// call. **Lock-free.**
    #[doc(alias = "dequeue", alias = "poll", alias = "try_pop")]
    #[inline]
    pub fn pop(&self) -> Option<T> {
        let budget = &mut { Budget::FULL };
        let index = self.ready.pop(budget)?;
        // SAFETY: holding the index makes the slot ours, and it was written before it became ready.
        let value = unsafe { self.slots[index].take() };
        self.free.push(index, budget);
        Some(value)
    }

    /// The number of items: a snapshot, exact when no call is under way. **Lock-free.**
    #[must_use]
    pub fn len(&self) -> usize {
        self.ready.len().min(self.capacity())
    }

    /// Whether [`pop`](Self::pop) would have found nothing. **Lock-free.**
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.ready.is_empty()
    }

    /// Whether [`push`](Self::push) would have found no room. **Lock-free.**
    #[must_use]
    pub fn is_full(&self) -> bool {
        self.fresh.load(Relaxed) == self.capacity() && self.free.is_empty()
    }

    /// The number of items that fit. **Wait-free.**
    #[must_use]
    pub fn capacity(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    fn take_fresh(&self) -> Option<usize> {
        // Relaxed: a fresh slot has had no user to hear from.
        let mut fresh = self.fresh.load(Relaxed);
        while fresh < self.capacity() {
            match self.fresh.compare_exchange(fresh, fresh + 1, Relaxed, Relaxed) {
                Ok(_) => return Some(fresh),
                Err(now) => fresh = now,
            }
        }
        None
    }
}

// No user code runs inside a call, so a panic leaves the queue whole.
impl<T> UnwindSafe for LockFreeQueue<T> {}
impl<T> RefUnwindSafe for LockFreeQueue<T> {}

impl<T> Drop for LockFreeQueue<T> {
    fn drop(&mut self) {
        if core::mem::needs_drop::<T>() {
            drop_all(|| self.pop());
        }
    }
}

/// The items of a [`LockFreeQueue`], from oldest to newest.
///
/// ```
/// let queue = ringway_mpmc::LockFreeQueue::new(4);
/// queue.push(1).unwrap();
/// assert!(queue.into_iter().eq([1]));
/// ```
pub type LockFreeIntoIter<T> = IntoIter<LockFreeQueue<T>>;

impl<T> IntoIterator for LockFreeQueue<T> {
    type Item = T;
    type IntoIter = LockFreeIntoIter<T>;

    fn into_iter(self) -> LockFreeIntoIter<T> {
        into_iter(self)
    }
}

#[doc(hidden)]
impl<T> Drain for LockFreeQueue<T> {
    type Item = T;

    const ITERATOR: &str = "LockFreeIntoIter";

    fn take(&mut self) -> Option<T> {
        self.pop()
    }

    fn left(&self) -> usize {
        self.len()
    }
}

impl<T> fmt::Debug for LockFreeQueue<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LockFreeQueue")
            .field("len", &self.len())
            .field("capacity", &self.capacity())
            .finish_non_exhaustive()
    }
}
