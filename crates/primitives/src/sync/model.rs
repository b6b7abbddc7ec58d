//! What loom needs added to model the queues: frees, and `SeqCst` accesses.

use core::cell::Cell;
use core::sync::atomic::{AtomicU64, Ordering};

pub(super) use loom::sync::atomic;

loom::thread_local! {
    static WROTE_SEQ_CST: Cell<bool> = Cell::new(false);
}

/// Loom treats `SeqCst` accesses as `AcqRel`. This restores the one further guarantee that the
/// queues use: a `SeqCst` load does not overtake the same thread's earlier `SeqCst` write.
pub(super) fn before_load(order: Ordering) {
    if order == Ordering::SeqCst && WROTE_SEQ_CST.try_with(Cell::take).unwrap_or(false) {
        atomic::fence(Ordering::SeqCst);
    }
}

pub(super) fn before_write(order: Ordering) {
    if order == Ordering::SeqCst {
        let _ = WROTE_SEQ_CST.try_with(|wrote| wrote.set(true));
    }
}

/// A loom cell whose drop counts as a write, and which notices a use after that.
#[derive(Debug)]
pub(super) struct TrackedCell {
    cell: loom::cell::UnsafeCell<()>,
    canary: AtomicU64,
}

// SAFETY: the cell holds no data, and loom runs one thread at a time.
unsafe impl Sync for TrackedCell {}

impl TrackedCell {
    const ALIVE: u64 = 0xA11C_E5ED_C0FF_EE01;

    pub(super) fn new() -> Self {
        Self { cell: loom::cell::UnsafeCell::new(()), canary: AtomicU64::new(Self::ALIVE) }
    }

    pub(super) fn read(&self) {
        self.assert_alive();
        self.cell.with(|_| ());
    }

    pub(super) fn write(&self) {
        self.assert_alive();
        self.cell.with_mut(|_| ());
    }

    fn assert_alive(&self) {
        assert_eq!(self.canary.load(Ordering::Relaxed), Self::ALIVE, "use after free");
    }
}

impl Drop for TrackedCell {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.write();
        }
        self.canary.store(0, Ordering::Relaxed);
        core::hint::black_box(&self.canary);
    }
}
