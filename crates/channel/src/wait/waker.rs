//! Handling wakers, which are foreign code.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::Waker;

/// Two wakers with the same identity wake the same task, for as long as one of them is kept.
#[inline]
pub(super) fn identity(waker: &Waker) -> [usize; 2] {
    [waker.data().addr(), std::ptr::from_ref(waker.vtable()).addr()]
}

/// Runs a waker's code, and says whether it returned. No lock may be held: it may call into the
/// channel.
///
/// A panic there has been reported by the panic hook. Letting it unwind further would lose the item
/// of an unrelated call, and the wakes of everyone behind.
#[inline]
pub fn contain(foreign: impl FnOnce()) -> bool {
    catch_unwind(AssertUnwindSafe(foreign)).map_err(drop_payload).is_ok()
}

/// The drop of a panic's payload is the waker's code too.
#[cold]
fn drop_payload(mut payload: Box<dyn std::any::Any + Send>) {
    while let Err(next) = catch_unwind(AssertUnwindSafe(|| drop(payload))) {
        payload = next;
    }
}
