//! What a thread does while it cannot send or receive.

use ringway_primitives::sync::{pause, thread};

/// How a handle's blocking calls wait. Async calls always suspend their task.
///
/// ```
/// # use ringway_channel::common::WaitStrategy;
/// assert_eq!(WaitStrategy::default(), WaitStrategy::Sleep);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WaitStrategy {
    /// Spins. It has the lowest latency, and needs a core to itself.
    Spin,
    /// Spins briefly, then yields to other threads between attempts. It never sleeps.
    Yield,
    /// Spins and yields for a few microseconds, then sleeps until woken.
    #[default]
    Sleep,
}

impl WaitStrategy {
    const SPINS: u32 = 6;
    const YIELDS: u32 = if cfg!(loom) { 0 } else { Self::SPINS + 8 };

    /// Passes the time after `failures` failed attempts. Returns `false` if it is time to sleep.
    #[inline]
    pub(crate) fn idle(self, failures: u32) -> bool {
        match self {
            Self::Sleep if !(0..Self::YIELDS).contains(&failures) => return false,
            _ if cfg!(loom) => thread::yield_now(),
            Self::Spin => pause(1),
            _ if failures < Self::SPINS => pause(1 << failures),
            _ => thread::yield_now(),
        }
        true
    }
}
