//! What a thread does while it cannot send or receive.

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
    /// Sleeps until woken. First it spins and yields for a few microseconds, for as long as that
    /// pays on this channel. Only a thread that sleeps has a place in line.
    #[default]
    Sleep,
}
