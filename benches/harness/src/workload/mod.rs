//! The ways in which a queue is exercised. Each is the same code for every contender.

mod busy;
mod cpu;
mod event_loop;
mod first_lap;
mod idle_threads;
mod latency;
mod making;
mod memory;
mod misses;
mod round_trip;
mod scaling;
mod throughput;

use anyhow::Result;
pub use busy::{BusyRequest, BusyTimeout};
pub use cpu::Trickle;
pub use event_loop::EventLoop;
pub use first_lap::{Backlog, Roomy};
pub use idle_threads::AmongIdle;
pub use latency::{Contended, Paced};
pub use making::{Make, MakeOnce};
pub use memory::{Burst, Churn, Emptied};
pub use misses::Misses;
pub use round_trip::{RoundTrip, bare_round_trip};
pub use scaling::{LongerBacklog, MoreItems};
pub use throughput::{Apart, PushPop, Slices, Stream};

use crate::{Contender, Sample, Shape};

/// One way to exercise a queue.
pub trait Workload: Copy + 'static {
    /// The threads and capacity that it uses.
    fn shape(self) -> Shape;

    /// The number of items in a run, if that is part of the question. Otherwise runs are sized by
    /// time.
    fn fixed_items(self) -> Option<u64> {
        None
    }

    /// Passes `items` items through a new queue. Fails if the checksum does.
    fn run<C: Contender>(self, items: u64) -> Result<Sample>;
}
