//! What the handles of one channel share, and what happens when the last of a side goes.

use std::sync::PoisonError;

use ringway_primitives::sync::Ordering::{AcqRel, Relaxed, SeqCst};
use ringway_primitives::sync::{Arc, AtomicUsize, Mutex, MutexGuard, fence};
use ringway_primitives::{Patience, drop_all};

use crate::Outlet;
use crate::signals::{Side, Signals};

pub(crate) struct Shared<O> {
    pub(crate) signals: Signals,
    handles: [AtomicUsize; 2],
    /// The last receiver's end of the queue, kept for a send that overlaps with its drop.
    orphan: Mutex<Option<O>>,
}

impl<O: Outlet> Shared<O> {
    pub(crate) fn new() -> Arc<Self> {
        let handles = [AtomicUsize::new(1), AtomicUsize::new(1)];
        Arc::new(Self { signals: Signals::new(), handles, orphan: Mutex::new(None) })
    }

    /// Counts one more handle on `side`.
    pub(crate) fn share(this: &Arc<Self>, side: Side) -> Arc<Self> {
        // The `Arc` aborts before the count could overflow.
        let shared = this.clone();
        shared.handles[side as usize].fetch_add(1, Relaxed);
        shared
    }

    pub(crate) fn drop_sender(&self) {
        if self.was_last(Side::Senders) {
            self.signals.mark_gone(Side::Senders);
            self.signals.wake(Side::Receivers, usize::MAX);
        }
    }

    pub(crate) fn drop_receiver(&self, outlet: O) {
        if self.was_last(Side::Receivers) {
            self.orphan(outlet);
        }
    }

    fn orphan(&self, outlet: O) {
        *self.lock_orphan() = Some(outlet);
        self.signals.mark_gone(Side::Receivers);
        self.signals.wake(Side::Senders, usize::MAX);
        // SeqCst: pairs with `flags_after_change`. Either we find a racing send's item, or that send
        // finds the flag and discards the item itself.
        fence(SeqCst);
        self.discard_items();
    }

    /// Drops what is queued for receivers that have gone. Each item is dropped outside the lock.
    #[cold]
    pub(crate) fn discard_items(&self) {
        drop_all(|| self.lock_orphan().as_ref()?.pop(Patience::Exact));
    }

    fn was_last(&self, side: Side) -> bool {
        // AcqRel: pairs with the side's other handles, so the last speaks for what they all did.
        self.handles[side as usize].fetch_sub(1, AcqRel) == 1
    }

    fn lock_orphan(&self) -> MutexGuard<'_, Option<O>> {
        self.orphan.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
