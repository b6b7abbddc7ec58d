//! The step hook: test code that runs before each atomic operation of the queues.

use core::cell::Cell;
pub(super) use core::sync::atomic;

pub use super::hints::hints_spent;

std::thread_local! {
    static HOOK: Cell<Option<fn()>> = const { Cell::new(None) };
}

/// Makes the calling thread run `hook` before each of its loads, stores, updates and fences.
pub fn set_hook(hook: Option<fn()>) {
    HOOK.set(hook);
}

pub(super) fn step(_: atomic::Ordering) {
    if let Some(hook) = HOOK.get() {
        hook();
    }
}

pub(super) use self::{step as before_load, step as before_write};
