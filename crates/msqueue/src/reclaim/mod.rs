//! Freeing a node that other threads may still be reading.

#[cfg(feature = "epoch")]
mod epoch;
mod hazard;

use ringway_primitives::sync::AtomicPtr;

#[cfg(feature = "epoch")]
pub(crate) use self::epoch::EpochGuard;
pub(crate) use self::hazard::HazardGuard;

/// A thread tries to free what is retired each time it has retired this many bytes. Under loom
/// that is every time, so that small models reach reclamation.
const RECLAIM_BYTES: usize = if cfg!(loom) { 0 } else { 8 * 1024 };

/// Which end of the list a node was read from. A guard protects one node for each.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Head,
    Tail,
}

/// One call's protection against the freeing of nodes.
///
/// # Safety
///
/// A node must not be freed while it is protected as the methods describe.
pub(crate) unsafe trait Guard {
    fn enter() -> Self;

    /// Loads `source` with at least `Acquire` ordering. The node is protected until the guard is
    /// dropped or protects that end again, provided that nodes leave `source` before they retire.
    fn protect<N>(&mut self, end: End, source: &AtomicPtr<N>) -> *mut N;

    /// Protects `node` against any thread that acquires a later write of this thread before it
    /// retires the node. It lasts until the guard is dropped or announces again.
    fn announce<N>(&mut self, node: *mut N);

    /// Frees `node`, which accounts for `bytes`, once nobody protects it: on any thread, at any time.
    ///
    /// # Safety
    ///
    /// The node must be a box that has left the list, whose drop touches nothing that it borrows.
    unsafe fn retire<N: Send>(&mut self, node: *mut N, bytes: usize);
}
