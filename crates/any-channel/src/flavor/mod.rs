//! A ring, segments or a rendezvous as one queue, so that one type of handle serves them all.

mod ring;

use std::collections::VecDeque;

use ringway_channel::{Bounded, Ends, Flavor, HasFlavor, Many, Side};
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicUsize, Mutex, lock};
use ringway_primitives::{Miss, cold_path};

use self::ring::Reservable;
use crate::rendezvous::{Outcome, Party, Rendezvous};

pub(crate) type Chan<T> = ringway_channel::Chan<Any<T>>;
type Segments<T> = <ringway_msqueue::channel::Sender<T> as HasFlavor>::Flavor;

#[repr(u8)]
pub(crate) enum Kind<T> {
    Ring(Reservable<T>),
    Segments(Segments<T>),
    /// As a queue it takes nothing, and gives only what is left when it is closed. Its calls go through [`meet`].
    Rendezvous(Rendezvous<T>),
}

pub struct Any<T> {
    pub(crate) kind: Kind<T>,
    /// Items that a selection took and did not use. They come before those of the queue.
    returned: Mutex<VecDeque<T>>,
    returned_len: AtomicUsize,
}

/// Runs `call` if the channel is a rendezvous. It sends `item`, or receives into it.
#[inline(always)]
pub(crate) fn meet<T>(
    chan: &Chan<T>,
    side: Side,
    item: &mut Option<T>,
    call: impl FnOnce(&Party<'_>) -> Outcome,
) -> Option<Outcome> {
    let Kind::Rendezvous(rendezvous) = &chan.flavor().kind else { return None };
    Some(rendezvous.meet(chan.control(), side, item, call))
}

/// The common case of a receive, or else `rest`. Each kind returns its own item, where going through
/// [`Flavor::fast_pop`] would copy a large one twice more.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn take_or<T, E>(
    chan: Option<&Chan<T>>,
    rest: impl FnOnce() -> Result<T, E>,
) -> Result<T, E> {
    if let Some(chan) = chan.filter(|chan| !chan.flavor().has_returned()) {
        if let Kind::Ring(ring) = &chan.flavor().kind {
            if let Some(item) = ring.ring().fast_pop() {
                chan.after_pop(1);
                return Ok(item);
            }
        } else if let Kind::Segments(segments) = &chan.flavor().kind {
            // SAFETY: it may have many receivers.
            return outlined(move || match unsafe { segments.fast_pop() } {
                Some(item) => Ok(item),
                None => rest(),
            });
        }
    }
    cold_path();
    rest()
}

/// Keeps the code of segments in one place, and its registers out of the ring's way.
#[inline(never)]
fn outlined<R>(call: impl FnOnce() -> R) -> R {
    call()
}

/// Likewise. A closure would copy the item.
#[inline(never)]
fn fast_push_segments<T>(segments: &Segments<T>, value: T) -> Result<(), T> {
    // SAFETY: it may have many senders.
    unsafe { segments.fast_push(value) }
}

impl<T> Any<T> {
    #[inline]
    pub(crate) fn new(kind: Kind<T>) -> Self {
        Self { kind, returned: Mutex::default(), returned_len: AtomicUsize::new(0) }
    }

    #[track_caller]
    pub(crate) fn on_ring(capacity: usize) -> Ends<Self> {
        // SAFETY: the flavour keeps the ring.
        unsafe {
            Bounded::channel_in(capacity, |ring| Self::new(Kind::Ring(Reservable::new(ring))))
        }
    }

    #[inline(always)]
    pub(crate) fn is_rendezvous(&self) -> bool {
        matches!(self.kind, Kind::Rendezvous(_))
    }

    /// Makes `item` the next to be received from a ring or segments. The caller has to wake a receiver.
    pub(crate) fn put_back(&self, item: &mut Option<T>) {
        let mut returned = lock(&self.returned);
        item.take().into_iter().for_each(|item| returned.push_front(item));
        // SeqCst: as for a push. It pairs with the load in `why_no_pop`.
        self.returned_len.store(returned.len(), SeqCst);
    }

    /// Follows an eviction from the ring: any item that has been put back is older, and goes instead.
    pub(crate) fn oldest_of(&self, evicted: T) -> T {
        if !self.has_returned() {
            return evicted;
        }
        let mut returned = lock(&self.returned);
        let Some(oldest) = returned.pop_front() else { return evicted };
        returned.push_back(evicted);
        oldest
    }

    #[cold]
    #[inline(never)]
    fn take_returned(&self) -> Option<T> {
        let mut returned = lock(&self.returned);
        self.returned_len.store(returned.len().saturating_sub(1), Relaxed);
        returned.pop_front()
    }

    #[inline(always)]
    fn has_returned(&self) -> bool {
        self.returned_len.load(Relaxed) > 0
    }
}

// SAFETY: each kind moves items between any threads, and lends none. So any thread may make any of the
// calls below.
unsafe impl<T> Flavor for Any<T> {
    type Item = T;
    type Senders = Many;
    type Receivers = Many;

    #[inline(always)]
    unsafe fn fast_push(&self, value: T) -> Result<(), T> {
        match &self.kind {
            Kind::Ring(ring) => ring.ring().fast_push(value),
            Kind::Segments(segments) => fast_push_segments(segments, value),
            Kind::Rendezvous(_) => Err(value),
        }
    }

    #[inline(always)]
    unsafe fn fast_pop(&self) -> Option<T> {
        match &self.kind {
            _ if self.has_returned() => None,
            Kind::Ring(ring) => ring.ring().fast_pop(),
            // SAFETY: it may have many receivers.
            Kind::Segments(segments) => outlined(move || unsafe { segments.fast_pop() }),
            Kind::Rendezvous(_) => None,
        }
    }

    #[inline(never)]
    unsafe fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        match &self.kind {
            Kind::Ring(ring) => ring.try_push(item, budget),
            // SAFETY: it may have many senders.
            Kind::Segments(segments) => unsafe { segments.try_push(item, budget) },
            Kind::Rendezvous(_) => false,
        }
    }

    /// A ring with a reservation takes none.
    unsafe fn try_push_batch(&self, items: &mut VecDeque<T>, budget: Budget) -> usize {
        match &self.kind {
            Kind::Ring(ring) => ring.ring().try_push_run(items, budget),
            // SAFETY: it may have many senders.
            Kind::Segments(segments) => unsafe { segments.try_push_batch(items, budget) },
            Kind::Rendezvous(_) => 0,
        }
    }

    #[inline(always)]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        match &self.kind {
            _ if self.has_returned() => self.take_returned(),
            Kind::Ring(ring) => ring.ring().try_pop(budget),
            // SAFETY: it may have many receivers.
            Kind::Segments(segments) => outlined(move || unsafe { segments.try_pop(budget) }),
            Kind::Rendezvous(rendezvous) => rendezvous.take_leftover(),
        }
    }

    /// Items that have been handed back are left to single calls.
    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
        match &self.kind {
            _ if self.has_returned() => 0,
            Kind::Ring(ring) => ring.ring().try_pop_run(items, max, budget),
            // SAFETY: it may have many receivers.
            Kind::Segments(segments) => unsafe { segments.try_pop_batch(items, max, budget) },
            Kind::Rendezvous(_) => 0,
        }
    }

    #[inline(always)]
    fn why_no_push(&self) -> Miss {
        match &self.kind {
            Kind::Ring(ring) => ring.why_no_push(),
            Kind::Segments(segments) => segments.why_no_push(),
            Kind::Rendezvous(rendezvous) => rendezvous.why(Side::Senders),
        }
    }

    #[inline(always)]
    fn why_no_pop(&self) -> Miss {
        match &self.kind {
            // SeqCst: pairs with the store in `put_back`.
            _ if self.returned_len.load(SeqCst) > 0 => Miss::Busy,
            Kind::Ring(ring) => ring.why_no_pop(),
            Kind::Segments(segments) => outlined(move || segments.why_no_pop()),
            Kind::Rendezvous(rendezvous) => rendezvous.why(Side::Receivers),
        }
    }

    fn close(&self) {
        match &self.kind {
            Kind::Ring(ring) => ring.close(),
            Kind::Segments(segments) => segments.close(),
            Kind::Rendezvous(rendezvous) => rendezvous.close(),
        }
    }

    fn is_closed(&self) -> bool {
        match &self.kind {
            Kind::Ring(ring) => ring.is_closed(),
            Kind::Segments(segments) => segments.is_closed(),
            Kind::Rendezvous(rendezvous) => rendezvous.is_closed(),
        }
    }

    fn len(&self) -> usize {
        let returned = self.returned_len.load(Relaxed);
        match &self.kind {
            Kind::Ring(ring) => (ring.ring().len() + returned).min(ring.ring().capacity()),
            Kind::Segments(segments) => segments.len() + returned,
            Kind::Rendezvous(_) => 0,
        }
    }

    fn is_empty(&self) -> bool {
        self.is_rendezvous() || self.why_no_pop() != Miss::Busy
    }

    #[inline]
    fn capacity(&self) -> Option<usize> {
        match &self.kind {
            Kind::Ring(ring) => Some(ring.ring().capacity()),
            Kind::Segments(_) => None,
            Kind::Rendezvous(_) => Some(0),
        }
    }

    fn room(&self) -> usize {
        match &self.kind {
            Kind::Ring(ring) => ring.room(),
            Kind::Segments(_) => usize::MAX,
            Kind::Rendezvous(_) => 0,
        }
    }

    fn traffic(&self) -> Seq {
        match &self.kind {
            Kind::Ring(ring) => ring.ring().traffic(),
            Kind::Segments(segments) => segments.traffic(),
            Kind::Rendezvous(rendezvous) => rendezvous.traffic(),
        }
    }
}
