//! What a thread does between two attempts.

use crate::sync::pause;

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

/// Steps aside after a lost race, so that the winner can make a run of calls on a warm cache line.
///
/// It only spins, and for a bounded time, so a lock-free caller stays lock-free.
#[derive(Debug)]
pub struct Contention {
    spins: u32,
}

impl Contention {
    const FIRST: u32 = 32;
    const LONGEST: u32 = 128;

    /// Starts with the shortest pause.
    #[inline]
    pub const fn new() -> Self {
        Self { spins: Self::FIRST }
    }

    /// Pauses, for longer than last time.
    #[inline]
    pub fn lost(&mut self) {
        pause(self.spins);
        self.spins = Self::LONGEST.min(self.spins * 2);
    }
}

impl Default for Contention {
    fn default() -> Self {
        Self::new()
    }
}
