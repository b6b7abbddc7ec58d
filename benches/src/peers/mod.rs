//! The queues that Ringway is held against, each through its fastest call for the job.

pub mod bounded;
#[cfg(feature = "channel")]
pub mod channel;
#[cfg(any(feature = "channel", feature = "any"))]
pub mod general;
pub mod intrusive;
pub mod mutex;
pub mod spsc;
#[cfg(feature = "tasks")]
pub mod tasks;
pub mod unbounded;

use std::num::NonZeroUsize;

use ringway_bench_harness::Shape;

/// A capacity as gil takes it.
fn non_zero_capacity(shape: Shape) -> NonZeroUsize {
    NonZeroUsize::new(shape.capacity).expect("no row asks for a capacity of 0")
}
