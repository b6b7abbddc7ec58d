//! Waiting for a thread that is in the middle of a call.

use super::spin;

/// Waits for another thread to finish something: spins, then yields, then naps.
///
/// The nap lets a thread of lower priority run, which a yield does not. Without `std`, and on
/// WebAssembly, whose main thread may not block, there is only the spin.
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
        #[cfg(all(feature = "std", not(any(loom, target_family = "wasm"))))]
        if self.step == Self::YIELDS {
            return std::thread::sleep(core::time::Duration::from_micros(50));
        }
        self.wait_awake();
    }

    /// Like [`wait`](Self::wait), but never naps.
    pub fn wait_awake(&mut self) {
        if !self.spin() {
            #[cfg(loom)]
            loom::thread::yield_now();
            #[cfg(all(feature = "std", not(any(loom, target_family = "wasm"))))]
            std::thread::yield_now();
            #[cfg(any(not(feature = "std"), target_family = "wasm"))]
            spin(1 << Self::SPINS);
            self.step = Self::YIELDS.min(self.step + 1);
        }
    }

    /// Spins a little, and longer than last time. Returns `false` instead once a thread that is
    /// running would have finished.
    pub fn spin(&mut self) -> bool {
        let may_spin = self.step < Self::SPINS && !cfg!(loom);
        if may_spin {
            spin(1 << self.step);
            self.step += 1;
        }
        may_spin
    }
}
