//! What the seats of one selection share.

use std::cell::Cell;
use std::sync::Arc;

use ringway_primitives::sync::AtomicUsize;
use ringway_primitives::sync::Ordering::Relaxed;

/// Which of a selection's seats has been chosen. The seat's lock orders all that follows from it.
pub(crate) struct Claim(AtomicUsize);

impl Claim {
    const OPEN: usize = usize::MAX;
    const WITHDRAWN: usize = usize::MAX - 1;

    pub(crate) fn new() -> Arc<Self> {
        Arc::new(Self(AtomicUsize::new(Self::OPEN)))
    }

    /// Lets no seat be chosen from now on.
    pub(crate) fn withdraw(&self) {
        self.choose(Self::WITHDRAWN);
    }

    pub(super) fn choose(&self, arm: usize) -> bool {
        self.0.compare_exchange(Self::OPEN, arm, Relaxed, Relaxed).is_ok()
    }

    pub(super) fn is_open(&self) -> bool {
        self.0.load(Relaxed) == Self::OPEN
    }
}

thread_local! {
    /// It has no destructor, so it works at any stage of a thread's exit.
    static IS_SEATED: Cell<bool> = const { Cell::new(false) };
}

/// Runs the wakers that a selection wakes once it has sat down. `wake` must not unwind.
///
/// Until they return, the selection cannot deliver. If they waited for a selection in turn, that could
/// be this one, or one whose wakers wait for this one. So they [pass over](is_seated) them all.
pub(crate) fn while_seated(wake: impl FnOnce()) {
    // Loom's threads share the real thread's locals.
    let before = IS_SEATED.replace(!cfg!(loom));
    wake();
    IS_SEATED.set(before);
}

/// Whether the calling thread is inside [`while_seated`].
pub(super) fn is_seated() -> bool {
    IS_SEATED.get()
}
