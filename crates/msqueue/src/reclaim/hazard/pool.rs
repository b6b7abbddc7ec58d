//! Each thread's hazards, and the lock-free list from which it gets them.
//!
//! Invariant: a record is used by whoever set its `is_taken`. Records are never freed, so the list
//! only grows, to the most threads that have used these queues at one time.

use std::cell::{Cell, UnsafeCell};
use std::ptr;

use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{Access, AtomicBool, AtomicPtr, thread_local};

use super::lanes::Hazard;

pub(super) struct Hazards {
    /// For each end, a hazard and the address on which it has been set and fenced.
    pub(super) ends: [(Hazard, usize); 2],
    pub(super) announced: Hazard,
}

#[repr(align(64))]
struct Record {
    hazards: UnsafeCell<Hazards>,
    access: Access,
    is_taken: AtomicBool,
    next: Cell<*const Self>,
}

#[cfg(not(loom))]
static RECORDS: AtomicPtr<Record> = AtomicPtr::new(ptr::null_mut());
#[cfg(loom)]
loom::lazy_static! {
    static ref RECORDS: AtomicPtr<Record> = AtomicPtr::new(ptr::null_mut());
}

// Between calls the thread's record waits in `IDLE`, which has no destructor to check for. `OWNER`
// gives it back when the thread exits.
#[cfg(not(loom))]
thread_local! {
    static IDLE: Cell<Option<&'static Record>> = const { Cell::new(None) };
    static OWNER: Owner = const { Owner(Cell::new(None)) };
}
#[cfg(loom)]
thread_local! {
    static IDLE: Cell<Option<&'static Record>> = Cell::new(None);
    static OWNER: Owner = Owner(Cell::new(None));
}

struct Owner(Cell<Option<&'static Record>>);

impl Drop for Owner {
    fn drop(&mut self) {
        let _ = IDLE.try_with(Cell::take);
        // Loom has finished with a thread by the time that it drops its locals.
        if let Some(record) = self.0.get().filter(|_| !cfg!(loom)) {
            record.give_back();
        }
    }
}

/// A record, for the length of one call.
pub(super) struct Lease {
    record: &'static Record,
    /// If not, the call is nested in another or runs after the thread has given its own back.
    is_own: bool,
}

impl Lease {
    #[inline(always)]
    pub(super) fn take() -> Self {
        match IDLE.try_with(Cell::take) {
            Ok(Some(record)) => Self { record, is_own: true },
            _ => Self::from_pool(),
        }
    }

    #[cold]
    #[inline(never)]
    fn from_pool() -> Self {
        let record = Record::find().unwrap_or_else(Record::add);
        let adopt =
            |owner: &Owner| owner.0.get().is_none() && owner.0.replace(Some(record)).is_none();
        Self { record, is_own: OWNER.try_with(adopt).unwrap_or(false) }
    }

    #[inline(always)]
    pub(super) fn hazards(&mut self) -> &mut Hazards {
        self.record.access.write();
        // SAFETY: the record is taken, and this is its only lease.
        unsafe { &mut *self.record.hazards.get() }
    }
}

impl Drop for Lease {
    #[inline(always)]
    fn drop(&mut self) {
        if self.is_own {
            let _ = IDLE.try_with(|idle| idle.set(Some(self.record)));
        } else {
            self.record.give_back();
        }
    }
}

impl Record {
    fn find() -> Option<&'static Self> {
        // Acquire: pairs with the exchange in `add`.
        let mut next = RECORDS.load(Acquire).cast_const();
        // SAFETY: records are never freed.
        while let Some(record) = unsafe { next.as_ref() } {
            // Acquire: pairs with the store in `give_back`.
            if !record.is_taken.load(Relaxed) && !record.is_taken.swap(true, Acquire) {
                return Some(record);
            }
            next = record.next.get();
        }
        None
    }

    fn add() -> &'static Self {
        let [head, tail, announced] = Hazard::for_a_thread();
        let record: &Self = Box::leak(Box::new(Self {
            hazards: UnsafeCell::new(Hazards { ends: [(head, 0), (tail, 0)], announced }),
            access: Access::new(),
            is_taken: AtomicBool::new(true),
            next: Cell::new(ptr::null()),
        }));
        loop {
            let first = RECORDS.load(Relaxed);
            record.next.set(first);
            // Release: pairs with the load in `find`.
            let new = ptr::from_ref(record).cast_mut();
            if RECORDS.compare_exchange(first, new, Release, Relaxed).is_ok() {
                return record;
            }
        }
    }

    /// Clears the hazards of a record that the caller has taken, and has no lease on any more.
    #[cold]
    fn give_back(&self) {
        self.access.write();
        // SAFETY: the record is the caller's.
        let Hazards { ends, announced } = unsafe { &mut *self.hazards.get() };
        announced.clear();
        for (hazard, fenced) in ends {
            hazard.clear();
            *fenced = 0;
        }
        // Release: pairs with the swap in `find`.
        self.is_taken.store(false, Release);
    }
}
