//! The step hook: test code that runs before each atomic operation of the queues.

use core::cell::Cell;
pub(super) use core::sync::atomic;

std::thread_local! {
    static HOOK: Cell<Option<fn()>> = const { Cell::new(None) };
    static HINTS: Cell<u64> = const { Cell::new(0) };
}

/// Makes the calling thread run `hook` before each of its loads, stores, updates and fences.
pub fn set_hook(hook: Option<fn()>) {
    HOOK.set(hook);
}

/// How many spin-loop hints the calling thread has spent from its calls' budgets.
pub fn hints_spent() -> u64 {
    HINTS.get()
}

pub(crate) fn count_hints(hints: u32) {
    HINTS.set(HINTS.get() + u64::from(hints));
}

pub(super) fn step(_: atomic::Ordering) {
    if let Some(hook) = HOOK.get() {
        hook();
    }
}

pub(super) use self::{step as before_load, step as before_write};
