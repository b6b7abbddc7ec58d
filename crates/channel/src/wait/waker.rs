//! Handling wakers, which are foreign code.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::Waker;

/// Two wakers with the same identity wake the same task, for as long as one of them is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Identity(pub(super) [usize; 2]);

impl Identity {
    pub(super) const NONE: Self = Self([0; 2]);

    #[inline]
    pub(super) fn of(waker: &Waker) -> Self {
        Self([waker.data().addr(), std::ptr::from_ref(waker.vtable()).addr()])
    }
}

/// Runs a waker's code, and says whether it returned. No lock may be held: it may call into the
/// channel.
///
/// A panic there has been reported by the panic hook. Letting it unwind further would lose the item
/// of an unrelated call, and the wakes of everyone behind.
#[inline]
pub fn contain(foreign: impl FnOnce()) -> bool {
    let Err(mut payload) = catch_unwind(AssertUnwindSafe(foreign)) else { return true };
    // The payload's drop is the waker's code too.
    while let Err(next) = catch_unwind(AssertUnwindSafe(|| drop(payload))) {
        payload = next;
    }
    false
}
