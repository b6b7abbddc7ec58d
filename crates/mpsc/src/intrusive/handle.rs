//! The pointers that can be queued.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
use alloc::sync::Arc;

use super::Linked;

/// A pointer that keeps a [`Linked`] item alive while it is queued.
///
/// It is implemented for `Box`, `Arc`, `&` and `&mut`. Implement it for a pool's own pointer type.
///
/// # Safety
///
/// From `into_raw` until `from_raw`, the pointer must point to a live item that does not move and
/// that may be borrowed, shared, on any thread to which the handle may be sent.
/// [`EXCLUSIVE`](Self::EXCLUSIVE) may be true only of a handle that is the one way to its item.
pub unsafe trait Handle {
    /// The item.
    type Target: Linked;

    /// Whether nothing else can reach the item while the handle exists. Such an item cannot already
    /// be queued, so `push` skips that check.
    const EXCLUSIVE: bool = false;

    /// Turns the handle into a pointer to the item.
    fn into_raw(self) -> *mut Self::Target;

    /// Turns the pointer back into the handle.
    ///
    /// # Safety
    ///
    /// `item` must come from [`into_raw`](Self::into_raw), and be turned back only once.
    unsafe fn from_raw(item: *mut Self::Target) -> Self;
}

// SAFETY: the item is borrowed for as long as the handle's type is valid.
unsafe impl<T: Linked> Handle for &T {
    type Target = T;

    fn into_raw(self) -> *mut T {
        core::ptr::from_ref(self).cast_mut()
    }

    unsafe fn from_raw(item: *mut T) -> Self {
        // SAFETY: the pointer was made from such a reference.
        unsafe { &*item }
    }
}

// SAFETY: the item is borrowed, exclusively, for as long as the handle's type is valid.
unsafe impl<T: Linked> Handle for &mut T {
    type Target = T;
    const EXCLUSIVE: bool = true;

    fn into_raw(self) -> *mut T {
        self
    }

    unsafe fn from_raw(item: *mut T) -> Self {
        // SAFETY: the pointer was made from such a reference, which it replaced.
        unsafe { &mut *item }
    }
}

// SAFETY: the raw pointer takes over the box's sole ownership.
#[cfg(feature = "alloc")]
unsafe impl<T: Linked> Handle for Box<T> {
    type Target = T;
    const EXCLUSIVE: bool = true;

    fn into_raw(self) -> *mut T {
        Box::into_raw(self)
    }

    unsafe fn from_raw(item: *mut T) -> Self {
        // SAFETY: the pointer came from `Box::into_raw`.
        unsafe { Box::from_raw(item) }
    }
}

// SAFETY: the raw pointer takes over one strong count.
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
unsafe impl<T: Linked> Handle for Arc<T> {
    type Target = T;

    fn into_raw(self) -> *mut T {
        Arc::into_raw(self).cast_mut()
    }

    unsafe fn from_raw(item: *mut T) -> Self {
        // SAFETY: the pointer came from `Arc::into_raw`.
        unsafe { Arc::from_raw(item) }
    }
}
