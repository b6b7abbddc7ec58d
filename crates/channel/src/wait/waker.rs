//! Handling wakers, which are foreign code.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::Waker;

/// Two wakers with the same identity wake the same task, for as long as one of them is kept.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Identity([usize; 2]);

impl Identity {
    #[inline]
    pub(super) fn of(waker: &Waker) -> Self {
        Self([waker.data().addr(), std::ptr::from_ref(waker.vtable()).addr()])
    }
}

/// Wakers that are gathered under a lock, to be woken after it. The first needs no allocation.
#[derive(Default)]
pub struct WakeList {
    first: Option<Waker>,
    rest: Vec<Waker>,
}

impl WakeList {
    /// Adds a waker.
    #[inline]
    pub fn push(&mut self, waker: Waker) {
        match self.first {
            None => self.first = Some(waker),
            Some(_) => self.rest.push(waker),
        }
    }

    /// Wakes them in order, and returns how many panicked.
    #[inline(always)]
    pub fn wake(self) -> usize {
        let first = self.first.map_or(0, panics_on_wake);
        if self.rest.capacity() == 0 { first } else { first + wake_all(self.rest) }
    }
}

#[inline]
fn panics_on_wake(waker: Waker) -> usize {
    usize::from(!contain(|| waker.wake()))
}

fn wake_all(wakers: Vec<Waker>) -> usize {
    wakers.into_iter().map(panics_on_wake).sum()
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
