//! What the seats of one selection share.

use std::sync::Arc;

use ringway_primitives::sync::AtomicUsize;
use ringway_primitives::sync::Ordering::Relaxed;

/// Which of a selection's seats has been chosen. The seat's lock orders all that follows from it.
pub(crate) struct Claim {
    arm: AtomicUsize,
    thread: usize,
}

impl Claim {
    const OPEN: usize = usize::MAX;
    const WITHDRAWN: usize = usize::MAX - 1;

    pub(crate) fn new() -> Arc<Self> {
        Arc::new(Self { arm: AtomicUsize::new(Self::OPEN), thread: this_thread() })
    }

    /// Lets no seat be chosen from now on.
    pub(crate) fn withdraw(&self) {
        self.choose(Self::WITHDRAWN);
    }

    pub(super) fn choose(&self, arm: usize) -> bool {
        self.arm.compare_exchange(Self::OPEN, arm, Relaxed, Relaxed).is_ok()
    }

    pub(super) fn is_open(&self) -> bool {
        self.arm.load(Relaxed) == Self::OPEN
    }

    /// Whether the selection is the calling thread's, which is then inside a waker that it has woken.
    pub(super) fn is_this_threads(&self) -> bool {
        // Loom's threads share the real thread's locals.
        !cfg!(loom) && self.thread == this_thread()
    }
}

/// Tells running threads apart. Unlike `thread::current()`, it works at any stage of a thread's exit.
fn this_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}
