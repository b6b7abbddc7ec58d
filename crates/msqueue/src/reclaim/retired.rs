//! A node as plain memory.

use std::cell::Cell;
use std::ptr::{self, NonNull};

use ringway_primitives::sync::Access;

/// The start of every node. A node may be freed after the type of its items has ceased to be valid,
/// so this is all that reclamation knows of one.
pub struct Retired {
    /// The next of those that wait to be freed. Only the node's retirer and its collector use it.
    next: Cell<*mut Self>,
    next_access: Access,
    free: unsafe fn(NonNull<Self>),
}

// SAFETY: the contract of `new`.
unsafe impl Send for Retired {}

impl Retired {
    /// # Safety
    ///
    /// `free` must be fit to free the node on any thread and at any time.
    #[inline]
    pub(crate) unsafe fn new(free: unsafe fn(NonNull<Self>)) -> Self {
        Self { next: Cell::new(ptr::null_mut()), next_access: Access::new(), free }
    }

    #[inline]
    pub(super) fn next(&self) -> *mut Self {
        self.next_access.read();
        self.next.get()
    }

    #[inline]
    pub(super) fn set_next(&self, next: *mut Self) {
        self.next_access.write();
        self.next.set(next);
    }

    /// # Safety
    ///
    /// Nothing may use the node any more.
    #[inline]
    pub(crate) unsafe fn free(node: NonNull<Self>) {
        // SAFETY: the node is still there.
        let free = unsafe { node.as_ref() }.free;
        // SAFETY: the caller's promise.
        unsafe { free(node) };
    }
}
