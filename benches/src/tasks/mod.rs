//! The harness for async channels: their interface, their workloads and the runtime under them.

mod contender;
mod mailboxes;
mod one_task;
mod runtime;
mod throughput;

use anyhow::Result;
pub(crate) use contender::asynchronous;
pub use contender::{AsyncContender, Outcome, poll};
pub use mailboxes::Mailboxes;
pub use one_task::{Backlog, SendRecv};
use ringway_bench_harness::{Sample, Shape};
pub use throughput::{OneWorker, Stream};

/// One way to exercise an async channel. It is the same code for every contender.
pub trait AsyncWorkload: Copy + 'static {
    /// The handles and capacity of each channel that it uses.
    fn shape(self) -> Shape;

    /// The number of items in a run, if that is part of the question.
    fn fixed_items(self) -> Option<u64> {
        None
    }

    /// Passes about `items` items through new channels. Fails if the checksum does.
    fn run<C: AsyncContender>(self, items: u64) -> Result<Sample>;
}
