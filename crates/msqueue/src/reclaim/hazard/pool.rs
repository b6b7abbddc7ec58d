//! Each thread's hazards, and the lock-free list from which it gets them.
//!
//! Invariant: a record is used by whoever set its `is_taken`. Records are never freed, so the list
//! only grows, to the most threads that have used these queues at one time.
//!
//! A thread whose first call comes from a C key destructor is too late to have `OWNER` dropped. So a
//! record names its thread by the address of that local. No two living threads share one, and the next
//! thread to be given the address gives the record back.

use std::cell::{Cell, UnsafeCell};
use std::iter::successors;
use std::ptr;
use std::sync::atomic::AtomicUsize;

use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{Access, AtomicBool, AtomicPtr, thread_local};

use super::domain::{HazardPointer, hazards_for_a_thread};

pub(super) struct Hazards {
    /// For each end, a hazard and the address on which it has been set and fenced.
    pub(super) ends: [(HazardPointer, usize); 2],
    pub(super) announced: HazardPointer,
}

#[repr(align(64))]
struct Record {
    hazards: UnsafeCell<Hazards>,
    access: Access,
    is_taken: AtomicBool,
    /// The address of its [`Owner`], or zero. It orders nothing, so it bypasses the shim.
    owner: AtomicUsize,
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

impl Owner {
    /// Makes `record` the thread's own, unless it has one. The thread that was last at this address has
    /// gone, so any record that still names it is given back.
    fn adopt(&self, record: &'static Record) -> bool {
        if self.0.get().is_some() {
            return false;
        }
        self.0.set(Some(record));
        // Loom cannot see the order between two threads that have the same address.
        if !cfg!(loom) {
            let address = ptr::from_ref(self).addr();
            // Relaxed: the reuse of its memory has ordered all that the other thread did before this.
            Record::all()
                .filter(|it| it.owner.load(Relaxed) == address)
                .for_each(Record::give_back);
            record.owner.store(address, Relaxed);
        }
        true
    }
}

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
    /// The thread's own record, if it has one and no call is using it.
    #[inline(always)]
    pub(super) fn own() -> Option<Self> {
        let record = IDLE.try_with(Cell::take).ok()??;
        Some(Self { record, is_own: true })
    }

    #[cold]
    #[inline(never)]
    pub(super) fn from_pool() -> Self {
        let record = Record::find().unwrap_or_else(Record::add);
        Self { record, is_own: OWNER.try_with(|owner| owner.adopt(record)).unwrap_or(false) }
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
    fn all() -> impl Iterator<Item = &'static Self> {
        // SAFETY: records are never freed.
        let record = |pointer: *const Self| unsafe { pointer.as_ref() };
        // Acquire: pairs with the exchange in `add`.
        successors(record(RECORDS.load(Acquire)), move |last| record(last.next.get()))
    }

    fn find() -> Option<&'static Self> {
        // Acquire: pairs with the store in `give_back`.
        Self::all().find(|it| !it.is_taken.load(Relaxed) && !it.is_taken.swap(true, Acquire))
    }

    fn add() -> &'static Self {
        let [head, tail, announced] = hazards_for_a_thread();
        let record: &Self = Box::leak(Box::new(Self {
            hazards: UnsafeCell::new(Hazards { ends: [(head, 0), (tail, 0)], announced }),
            access: Access::new(),
            is_taken: AtomicBool::new(true),
            owner: AtomicUsize::new(0),
            next: Cell::new(ptr::null()),
        }));
        loop {
            let first = RECORDS.load(Relaxed);
            record.next.set(first);
            // Release: pairs with the load in `all`.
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
        announced.reset_protection();
        for (hazard, fenced) in ends {
            hazard.reset_protection();
            *fenced = 0;
        }
        self.owner.store(0, Relaxed);
        // Release: pairs with the swap in `find`.
        self.is_taken.store(false, Release);
    }
}
