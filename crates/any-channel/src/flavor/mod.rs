//! A ring, segments or a rendezvous as one queue, so that one type of handle serves them all.

mod ring;

use std::collections::VecDeque;

use ringway_channel::Side::{Receivers, Senders};
use ringway_channel::{Evicts, Flavor, HasFlavor, Many};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicUsize, Mutex, lock};

pub(crate) use self::ring::Reservable;
use crate::rendezvous::{self, Rendezvous};

type Segments<T> = <ringway_msqueue::channel::Sender<T> as HasFlavor>::Flavor;

#[repr(u8)]
pub(crate) enum Kind<T> {
    Ring(Reservable<T>),
    Segments(Segments<T>),
    /// As a queue it only meets a partner that is waiting. Its calls wait in its own lines.
    Rendezvous(Rendezvous<T>),
}

pub struct AnyFlavor<T> {
    kind: Kind<T>,
    /// Items that a selection took and did not use. They come before those of the queue.
    returned: Mutex<VecDeque<T>>,
    returned_len: AtomicUsize,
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

impl<T> AnyFlavor<T> {
    pub(crate) fn new(kind: Kind<T>) -> Self {
        Self { kind, returned: Mutex::default(), returned_len: AtomicUsize::new(0) }
    }

    pub(crate) fn rendezvous(&self) -> Option<&Rendezvous<T>> {
        if let Kind::Rendezvous(rendezvous) = &self.kind { Some(rendezvous) } else { None }
    }

    /// Sets room aside in a ring or segments for the item of a selection, unless there is none.
    pub(crate) fn reserve(&self) -> bool {
        if let Kind::Ring(ring) = &self.kind { ring.reserve() } else { !self.is_closed() }
    }

    /// Ends a reservation, by pushing the item if there is one. Returns whether it did.
    pub(crate) fn redeem(&self, item: &mut Option<T>) -> bool {
        match &self.kind {
            Kind::Ring(ring) => ring.redeem(item),
            // SAFETY: it may have many senders.
            _ => item.is_some() && unsafe { self.try_push(item, Budget::FULL) },
        }
    }

    /// Makes `item` the next to be received from a ring or segments. The caller has to wake a receiver.
    pub(crate) fn put_back(&self, item: &mut Option<T>) {
        let mut returned = lock(&self.returned);
        item.take().into_iter().for_each(|item| returned.push_front(item));
        // SeqCst: as for a push. It pairs with the load in `why_no_pop`.
        self.returned_len.store(returned.len(), SeqCst);
    }

    #[cold]
    #[inline(never)]
    fn take_returned(&self) -> Option<T> {
        let mut returned = lock(&self.returned);
        self.returned_len.store(returned.len().saturating_sub(1), Relaxed);
        returned.pop_front()
    }

    fn has_returned(&self) -> bool {
        self.returned_len.load(Relaxed) > 0
    }
}

impl<T> Evicts for AnyFlavor<T> {
    fn force_push(&self, value: T) -> Result<Option<T>, T> {
        let Kind::Ring(ring) = &self.kind else {
            let mut item = Some(value);
            self.redeem(&mut item);
            return item.take_if(|_| self.is_closed()).map_or(Ok(item), Err);
        };
        let mut evicted = ring.force_push(value)?;
        // Any item that has been put back is older, and goes instead.
        if evicted.is_some() && self.has_returned() {
            let mut returned = lock(&self.returned);
            returned.extend(evicted);
            evicted = returned.pop_front();
        }
        Ok(evicted)
    }
}

// SAFETY: each kind moves items between any threads, and lends none. So any thread may make any of the
// calls below.
unsafe impl<T> Flavor for AnyFlavor<T> {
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
        let Kind::Ring(ring) = &self.kind else { return None };
        if self.has_returned() { None } else { ring.ring().fast_pop() }
    }

    #[inline(always)]
    unsafe fn fast_pop_other<V>(&self, found: impl Fn(T) -> V, rest: impl Fn() -> V) -> V {
        let (Kind::Segments(segments), false) = (&self.kind, self.has_returned()) else {
            return rest();
        };
        // SAFETY: it may have many receivers.
        outlined(move || match unsafe { segments.fast_pop() } {
            Some(item) => found(item),
            None => rest(),
        })
    }

    #[inline(never)]
    unsafe fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        match &self.kind {
            Kind::Ring(ring) => ring.try_push(item, budget),
            // SAFETY: it may have many senders.
            Kind::Segments(segments) => unsafe { segments.try_push(item, budget) },
            Kind::Rendezvous(rendezvous) => rendezvous.try_push(item),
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
            Kind::Rendezvous(rendezvous) => rendezvous.try_pop(),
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
            Kind::Rendezvous(rendezvous) => rendezvous::why(&rendezvous.lines, Senders),
        }
    }

    #[inline(always)]
    fn why_no_pop(&self) -> Miss {
        match &self.kind {
            // SeqCst: pairs with the store in `put_back`.
            _ if self.returned_len.load(SeqCst) > 0 => Miss::Busy,
            Kind::Ring(ring) => ring.why_no_pop(),
            Kind::Segments(segments) => outlined(move || segments.why_no_pop()),
            Kind::Rendezvous(rendezvous) => rendezvous::why(&rendezvous.lines, Receivers),
        }
    }

    fn close(&self) {
        match &self.kind {
            Kind::Ring(ring) => ring.close(),
            Kind::Segments(segments) => segments.close(),
            Kind::Rendezvous(rendezvous) => rendezvous::close(&rendezvous.lines),
        }
    }

    fn is_closed(&self) -> bool {
        match &self.kind {
            Kind::Ring(ring) => ring.is_closed(),
            Kind::Segments(segments) => segments.is_closed(),
            Kind::Rendezvous(rendezvous) => lock(&rendezvous.lines).is_closed,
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
        self.rendezvous().is_some() || self.why_no_pop() != Miss::Busy
    }

    fn capacity(&self) -> Option<usize> {
        match &self.kind {
            Kind::Ring(ring) => Some(ring.ring().capacity()),
            Kind::Segments(_) => None,
            Kind::Rendezvous(_) => Some(0),
        }
    }

    fn is_full(&self) -> bool {
        if let Kind::Ring(ring) = &self.kind { ring.is_full() } else { self.rendezvous().is_some() }
    }

    fn traffic(&self) -> Seq {
        match &self.kind {
            Kind::Ring(ring) => ring.ring().traffic(),
            Kind::Segments(segments) => segments.traffic(),
            Kind::Rendezvous(rendezvous) => rendezvous::meetings(&rendezvous.lines),
        }
    }
}
