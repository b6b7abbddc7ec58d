//! The count of spin-loop hints, by which tests see that a call has paused.

use core::cell::Cell;

std::thread_local!(static HINTS: Cell<u64> = const { Cell::new(0) });

/// How many spin-loop hints the calling thread has spent from its calls' budgets. The threads of a
/// loom model share one count.
pub fn hints_spent() -> u64 {
    HINTS.get()
}

pub(crate) fn count_hints(hints: u32) {
    HINTS.set(HINTS.get() + u64::from(hints));
}
