//! Freeing a node that other threads may still be reading.

#[cfg(feature = "epoch")]
mod epoch;
mod hazard;
mod retired;

use std::ptr::NonNull;

use ringway_primitives::sync::AtomicPtr;

#[cfg(feature = "epoch")]
pub use self::epoch::EpochGuard;
pub use self::hazard::HazardGuard;
pub use self::retired::Retired;

/// Retired nodes are freed once they come to this many bytes, which is less than a small segment.
/// Under loom that is every time, so that small models reach reclamation.
const RECLAIM_BYTES: usize = if cfg!(loom) { 0 } else { 1280 };

/// Which end of the list a node was read from. A guard protects one node for each.
#[derive(Clone, Copy)]
pub enum End {
    Head,
    Tail,
}

/// One call's protection against the freeing of nodes. Users cannot name this trait.
///
/// # Safety
///
/// A node must not be freed while it is protected as the methods describe.
pub unsafe trait Guard: Sized {
    fn enter() -> Self;

    /// The common case of [`enter`](Self::enter). It may fail for any reason.
    #[inline(always)]
    fn try_enter() -> Option<Self> {
        Some(Self::enter())
    }

    /// Loads `source` with at least `Acquire` ordering. The node is protected until the guard is
    /// dropped or protects that end again, provided that nodes leave `source` before they retire.
    fn protect<N>(&mut self, end: End, source: &AtomicPtr<N>) -> *mut N;

    /// The common case of [`protect`](Self::protect). It may fail, with a node that is not protected.
    #[inline(always)]
    fn try_protect<N>(&mut self, end: End, source: &AtomicPtr<N>) -> Result<*mut N, *mut N> {
        Ok(self.protect(end, source))
    }

    /// Protects `node` against any thread that acquires a later write of this thread before it
    /// retires the node. It lasts until the guard is dropped or announces again.
    fn announce<N>(&mut self, node: *mut N);

    /// Frees `node`, which accounts for `bytes`, once nobody protects it: on any thread, at any time.
    /// Unless this guard has announced it, the guard need not protect it any longer.
    ///
    /// # Safety
    ///
    /// The node must have left the list, and be retired only once.
    unsafe fn retire(&mut self, node: NonNull<Retired>, bytes: usize, may_yield: bool);
}
