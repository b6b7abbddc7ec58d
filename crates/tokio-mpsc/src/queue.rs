//! mpsc's block list behind a count of room, as a channel's queue.
//!
//! A send takes room and then pushes; a receive pops and then gives room back. A permit is a send that
//! has stopped between its two steps. So closing has two steps as well:
//!
//! | Closed | By | Then |
//! |---|---|---|
//! | The room | `Receiver::close` | Permits may still push. The channel ends when all its room is back |
//! | The list too | The last handle of a side | Nothing can be pushed |

use std::collections::VecDeque;
use std::sync::atomic::AtomicUsize;
use std::sync::{Mutex, PoisonError};

use ringway_channel::{Flavor, HasFlavor, Many, One};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;

use crate::room::Room;

type List<T> = <ringway_mpsc::channel::UnboundedSender<T> as HasFlavor>::Flavor;

pub(crate) struct Queue<T, const BOUNDED: bool> {
    list: List<T>,
    /// Unused unless the channel is bounded.
    pub(crate) room: Room,
    /// It orders nothing, so it bypasses the shim.
    pub(crate) weak_senders: AtomicUsize,
    /// What permits sent after the receiver had gone. A send never drops an item, whose `drop` might
    /// want a lock that the sender holds.
    undelivered: Mutex<Vec<T>>,
}

impl<T, const BOUNDED: bool> Queue<T, BOUNDED> {
    #[inline(always)]
    pub(crate) fn new(capacity: usize) -> Self {
        Self {
            list: List::default(),
            room: Room::new(capacity),
            weak_senders: AtomicUsize::new(0),
            undelivered: Mutex::default(),
        }
    }

    /// Whether new sends fail.
    #[inline]
    pub(crate) fn refuses_sends(&self) -> bool {
        if BOUNDED { self.room.is_closed() } else { self.list.is_closed() }
    }

    /// The items, and the permits that may become items.
    #[cfg(feature = "stream")]
    pub(crate) fn outstanding(&self) -> usize {
        if BOUNDED { self.room.capacity() - self.room.free() } else { self.list.len() }
    }

    /// Pushes into room that the caller has taken, unless the receiver has gone.
    #[inline(always)]
    pub(crate) fn push_reserved(&self, value: T) -> Result<(), T> {
        let mut item = Some(value);
        // SAFETY: the list has many senders.
        unsafe { self.list.try_push(&mut item, Budget::FULL) };
        item.map_or(Ok(()), Err)
    }

    #[cold]
    pub(crate) fn keep_undelivered(&self, value: T) {
        self.undelivered.lock().unwrap_or_else(PoisonError::into_inner).push(value);
    }

    #[inline(always)]
    fn give_back(&self, count: usize) {
        if BOUNDED && count > 0 {
            self.room.give_back(count);
        }
    }
}

// SAFETY: the list is a flavour with the same counts of handles, and the other items are under a lock.
unsafe impl<T, const BOUNDED: bool> Flavor for Queue<T, BOUNDED> {
    type Item = T;
    type Senders = Many;
    type Receivers = One;

    const PREFIX: &str = if BOUNDED { "" } else { "Unbounded" };
    const IS_BOUNDED: bool = BOUNDED;

    #[inline(always)]
    unsafe fn fast_push(&self, value: T) -> Result<(), T> {
        let mut item = Some(value);
        // SAFETY: the caller's promise.
        unsafe { self.try_push(&mut item, Budget::FULL) };
        item.map_or(Ok(()), Err)
    }

    #[inline(always)]
    unsafe fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        if BOUNDED && !self.room.take(1, 1) {
            return false;
        }
        // SAFETY: the caller's promise.
        let is_pushed = unsafe { self.list.try_push(item, budget) };
        // The list refuses an item only once the receiver has gone, so nobody waits for this room.
        self.give_back(usize::from(!is_pushed));
        is_pushed
    }

    /// Leaves every item to a single send. tokio's API has no batch to send.
    unsafe fn try_push_batch(&self, _: &mut VecDeque<T>, _: Budget) -> usize {
        0
    }

    #[inline(always)]
    unsafe fn fast_pop(&self) -> Option<T> {
        // SAFETY: the caller's promise.
        let item = unsafe { self.list.fast_pop() }?;
        self.give_back(1);
        Some(item)
    }

    #[inline(always)]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        // SAFETY: the caller's promise.
        let item = unsafe { self.list.try_pop(budget) }?;
        self.give_back(1);
        Some(item)
    }

    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
        // SAFETY: the caller's promise.
        let count = unsafe { self.list.try_pop_batch(items, max, budget) };
        self.give_back(count);
        count
    }

    #[inline]
    fn why_no_push(&self) -> Miss {
        if BOUNDED { self.room.why_not(1) } else { self.list.why_no_push() }
    }

    #[inline]
    fn why_no_pop(&self) -> Miss {
        match self.list.why_no_pop() {
            Miss::WouldBlock if BOUNDED && self.room.has_ended() => Miss::Closed,
            miss => miss,
        }
    }

    fn close(&self) {
        if BOUNDED {
            self.room.close();
        }
        self.list.close();
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.list.is_closed()
    }

    fn len(&self) -> usize {
        self.list.len()
    }

    fn capacity(&self) -> Option<usize> {
        BOUNDED.then(|| self.room.capacity())
    }

    fn traffic(&self) -> Seq {
        self.list.traffic()
    }
}
