//! The harness for async channels: their interface, their workloads and the runtime under them.

mod contender;
mod mailboxes;
mod runtime;
mod throughput;

use anyhow::Result;
pub(crate) use contender::asynchronous;
pub use contender::{AsyncContender, Outcome};
pub use mailboxes::Mailboxes;
use ringway_bench_harness::{Sample, Shape};
pub use throughput::{OneWorker, SendRecv, Stream};

/// One way to exercise an async channel. It is the same code for every contender.
pub trait AsyncWorkload: Copy + 'static {
    /// The handles and capacity of each channel that it uses.
    fn shape(self) -> Shape;

    /// Passes about `items` items through new channels. Fails if the checksum does.
    fn run<C: AsyncContender>(self, items: u64) -> Result<Sample>;
}
