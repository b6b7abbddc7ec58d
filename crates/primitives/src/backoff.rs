//! Waiting for a thread that is in the middle of a call.

use crate::sync::pause;

/// What a call does about a slot or link that another thread has claimed and not yet finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    /// Waits for it, so that "full" and "empty" are always true.
    Exact,
    /// Gives up.
    Try,
}

/// Waits for another thread to finish something: spins, then yields, then naps.
///
/// The nap lets a thread of lower priority run, which a yield does not. Without `std` there is only
/// the spin.
#[derive(Debug, Default)]
pub struct Backoff {
    step: u32,
}

impl Backoff {
    const SPINS: u32 = 6;
    const YIELDS: u32 = Self::SPINS + 32;

    /// Starts with the shortest wait.
    #[inline]
    pub const fn new() -> Self {
        Self { step: 0 }
    }

    /// Waits until `done` says so.
    #[inline]
    pub fn until(mut done: impl FnMut() -> bool) {
        let mut backoff = Self::new();
        while !done() {
            backoff.wait();
        }
    }

    /// Waits a little, and longer than last time.
    pub fn wait(&mut self) {
        match self.step {
            #[cfg(loom)]
            _ if cfg!(loom) => loom::thread::yield_now(),
            0..Self::SPINS => pause(1 << self.step),
            #[cfg(feature = "std")]
            Self::SPINS..Self::YIELDS => std::thread::yield_now(),
            #[cfg(feature = "std")]
            _ => std::thread::sleep(core::time::Duration::from_micros(50)),
            #[cfg(not(feature = "std"))]
            _ => pause(1 << Self::SPINS),
        }
        self.step = Self::YIELDS.min(self.step + 1);
    }
}
