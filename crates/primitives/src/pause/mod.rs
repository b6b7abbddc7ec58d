//! The pauses that a queue's calls make.
//!
//! Moving a cache line between cores costs as much as dozens of calls. So there are times when
//! doing nothing for a moment is fastest:
//!
//! | When a call | It may | So that | See |
//! |---|---|---|---|
//! | catches up with the other side | pace itself | lines change hands once, not once an item | [`Pacer`] |
//! | loses a race | step aside | the winner makes a run of calls on a warm line | [`Pacer`] |
//! | needs a call that is half done | wait | it can give an exact answer | [`Backoff`] |
//!
//! The last is needed for the answer. The others are bets, and follow three rules:
//!
//! 1. **A bet that has stopped paying is not made.** It is tried again after a rest, which grows
//!    each time it fails.
//! 2. **A pause starts tiny and grows only while it pays**, so a lone item, a reply or an idle queue
//!    meets next to none of it.
//! 3. **One call has one [`Budget`]** for pacing and stepping aside, so a wait-free or lock-free
//!    call stays so, and its worst case can be stated.
//!
//! `--cfg ringway_without="pauses"` builds without any of the bets.

mod adaptive;
mod backoff;
mod pacer;

pub use backoff::Backoff;
pub use pacer::Pacer;

use crate::tuning::PAUSES;

/// The spin-loop hints that a call has left to spend.
#[derive(Clone, Copy, Debug)]
pub struct Budget(u32);

impl Budget {
    /// What a call starts with.
    pub const FULL: Self = Self(if PAUSES { 256 } else { 0 });
    /// For the attempts that follow one which was given the call's budget.
    pub const SPENT: Self = Self(0);

    /// Pauses until `done` says so, for at most `most` hints.
    pub fn linger(&mut self, most: u32, mut done: impl FnMut() -> bool) {
        let most = if cfg!(loom) { 0 } else { most };
        for _ in 0..most {
            if done() || self.spend(1) == 0 {
                return;
            }
        }
    }

    /// Pauses for as many of `hints` as are left, and returns how many that was.
    fn spend(&mut self, hints: u32) -> u32 {
        let granted = hints.min(self.0);
        self.0 -= granted;
        #[cfg(any(loom, ringway_steps))]
        crate::sync::hints::count_hints(granted);
        spin(granted);
        granted
    }
}

/// Idles for `hints` spin-loop hints. It waits for nobody, so loom and Miri skip it.
#[inline]
fn spin(hints: u32) {
    if !cfg!(any(loom, miri)) {
        (0..hints).for_each(|_| core::hint::spin_loop());
    }
}
