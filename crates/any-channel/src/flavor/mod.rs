//! Every kind of channel as one queue, so that one type of handle serves them all.

mod rendezvous;
mod ring;
mod timer;

use std::collections::VecDeque;
use std::time::Instant;

use ringway_channel::{Ends, Flavor, HasFlavor, Many, channel_on};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicUsize, Mutex, lock};
use ringway_ring_core::{CapacityError, HeapSlots, Ring};

pub(crate) use self::rendezvous::{Caller, Claim, Met, Rendezvous, Side, while_seated};
use self::ring::Reservable;
pub(crate) use self::timer::Timer;

pub(crate) type Chan<T> = ringway_channel::Chan<Any<T>>;
type Segments<T> = <ringway_msqueue::channel::Sender<T> as HasFlavor>::Flavor;

#[repr(u8)]
pub(crate) enum Kind<T> {
    Ring(Reservable<T>),
    Segments(Segments<T>),
    Rendezvous(Rendezvous<T>),
    Timer(Timer<T>),
}

pub(crate) struct Any<T> {
    pub(crate) kind: Kind<T>,
    /// Items that a selection took and did not use. They come before those of the queue.
    returned: Mutex<VecDeque<T>>,
    returned_len: AtomicUsize,
}

impl<T> Any<T> {
    #[inline]
    pub(crate) fn new(kind: Kind<T>) -> Self {
        Self { kind, returned: Mutex::default(), returned_len: AtomicUsize::new(0) }
    }

    pub(crate) fn on_ring(capacity: usize) -> Result<Ends<Self>, CapacityError> {
        let allocation = HeapSlots::allocate(capacity)?;
        // SAFETY: the slots are those of the allocation.
        let flavor = |slots| Self::new(Kind::Ring(Reservable::new(unsafe { Ring::around(slots) })));
        // SAFETY: the ring keeps them.
        Ok(unsafe { channel_on(allocation, flavor) })
    }

    /// When a timer's next item is due.
    pub(crate) fn due(&self) -> Option<Instant> {
        if let Kind::Timer(timer) = &self.kind { timer.due() } else { None }
    }

    /// Makes `item` the next to be received. The caller has to wake a receiver.
    pub(crate) fn put_back(&self, item: &mut Option<T>) {
        if let Kind::Rendezvous(rendezvous) = &self.kind {
            return rendezvous.put_back(item);
        }
        let mut returned = lock(&self.returned);
        item.take().into_iter().for_each(|item| returned.push_front(item));
        // SeqCst: as for a push. It pairs with the load in `why_no_pop`.
        self.returned_len.store(returned.len(), SeqCst);
    }

    #[cold]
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

// SAFETY: each kind moves items between any threads, and lends none.
unsafe impl<T> Flavor for Any<T> {
    type Item = T;
    type Senders = Many;
    type Receivers = Many;

    #[inline(always)]
    unsafe fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        match &self.kind {
            Kind::Ring(ring) => ring.try_push(item, budget),
            // SAFETY: it may have many senders.
            Kind::Segments(segments) => unsafe { segments.try_push(item, budget) },
            Kind::Rendezvous(rendezvous) => rendezvous.send(item, None) == Met::Done,
            Kind::Timer(_) => false,
        }
    }

    unsafe fn try_push_batch(&self, items: &mut VecDeque<T>, budget: Budget) -> usize {
        let count = match &self.kind {
            Kind::Ring(ring) => ring.ring.try_push_run(items, budget),
            // SAFETY: it may have many senders.
            Kind::Segments(segments) => return unsafe { segments.try_push_batch(items, budget) },
            _ => 0,
        };
        if count > 0 {
            return count;
        }
        // A rendezvous, and a ring with a reservation, take one item at a time.
        let mut item = items.pop_front();
        // SAFETY: any thread may push.
        let is_sent = item.is_some() && unsafe { self.try_push(&mut item, Budget::SPENT) };
        item.into_iter().for_each(|refused| items.push_front(refused));
        usize::from(is_sent)
    }

    #[inline(always)]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        match &self.kind {
            _ if self.has_returned() => self.take_returned(),
            Kind::Ring(ring) => ring.ring.try_pop(budget),
            // SAFETY: it may have many receivers.
            Kind::Segments(segments) => unsafe { segments.try_pop(budget) },
            Kind::Rendezvous(rendezvous) => rendezvous.try_pop(),
            Kind::Timer(timer) => timer.try_pop(),
        }
    }

    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
        match &self.kind {
            _ if max == 0 => 0,
            Kind::Ring(ring) if !self.has_returned() => ring.ring.try_pop_run(items, max, budget),
            // SAFETY: it may have many receivers.
            Kind::Segments(segments) if !self.has_returned() => unsafe {
                segments.try_pop_batch(items, max, budget)
            },
            // SAFETY: any thread may pop.
            _ => unsafe { self.try_pop(budget) }.map(|item| items.push(item)).map_or(0, |()| 1),
        }
    }

    #[inline]
    fn why_no_push(&self) -> Miss {
        match &self.kind {
            Kind::Ring(ring) => ring.why_no_push(),
            Kind::Segments(segments) => segments.why_no_push(),
            Kind::Rendezvous(rendezvous) => rendezvous.why_not(Side::Senders),
            Kind::Timer(_) => Miss::Closed,
        }
    }

    #[inline]
    fn why_no_pop(&self) -> Miss {
        match &self.kind {
            // SeqCst: pairs with the store in `put_back`.
            _ if self.returned_len.load(SeqCst) > 0 => Miss::Busy,
            Kind::Ring(ring) => ring.why_no_pop(),
            Kind::Segments(segments) => segments.why_no_pop(),
            Kind::Rendezvous(rendezvous) => rendezvous.why_not(Side::Receivers),
            Kind::Timer(timer) => timer.why_no_pop(),
        }
    }

    fn close(&self) {
        match &self.kind {
            Kind::Ring(ring) => ring.close(),
            Kind::Segments(segments) => segments.close(),
            Kind::Rendezvous(rendezvous) => rendezvous.close(),
            Kind::Timer(timer) => timer.close(),
        }
    }

    fn is_closed(&self) -> bool {
        match &self.kind {
            Kind::Ring(ring) => ring.is_closed(),
            Kind::Segments(segments) => segments.is_closed(),
            Kind::Rendezvous(rendezvous) => rendezvous.is_closed(),
            Kind::Timer(timer) => timer.is_closed(),
        }
    }

    fn len(&self) -> usize {
        let queued = match &self.kind {
            Kind::Ring(ring) => ring.ring.len(),
            Kind::Segments(segments) => segments.len(),
            Kind::Rendezvous(_) => 0,
            Kind::Timer(timer) => usize::from(timer.why_no_pop() == Miss::Busy),
        };
        (queued + self.returned_len.load(Relaxed)).min(self.capacity().unwrap_or(usize::MAX))
    }

    fn is_empty(&self) -> bool {
        matches!(self.kind, Kind::Rendezvous(_)) || self.why_no_pop() != Miss::Busy
    }

    fn capacity(&self) -> Option<usize> {
        match &self.kind {
            Kind::Ring(ring) => Some(ring.ring.capacity()),
            Kind::Segments(_) => None,
            Kind::Rendezvous(_) => Some(0),
            Kind::Timer(_) => Some(1),
        }
    }

    fn room(&self) -> usize {
        match &self.kind {
            Kind::Ring(ring) => ring.room(),
            _ => self.capacity().map_or(usize::MAX, |capacity| capacity - self.len()),
        }
    }

    fn traffic(&self) -> Seq {
        match &self.kind {
            Kind::Ring(ring) => ring.ring.traffic(),
            Kind::Segments(segments) => segments.traffic(),
            Kind::Rendezvous(rendezvous) => rendezvous.traffic(),
            Kind::Timer(_) => 0,
        }
    }
}
