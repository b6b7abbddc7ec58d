//! The rows of the comparison, a module for each family. `cargo xtask bench` runs them.

#![cfg_attr(not(feature = "families"), allow(unused, reason = "no one family uses every sweep"))]

#[cfg(feature = "any")]
mod any;
#[cfg(feature = "channel")]
mod channel;
#[cfg(all(feature = "any", target_os = "linux"))]
mod code_size;
mod lineup;
#[cfg(feature = "mpmc")]
mod mpmc;
#[cfg(feature = "mpsc")]
mod mpsc;
#[cfg(feature = "msqueue")]
mod msqueue;
mod ordinary;
#[cfg(feature = "spsc")]
mod spsc;
mod sweeps;
#[cfg(feature = "tasks")]
mod tasks;
mod variants;

use ringway_bench_driver::Row;
use ringway_bench_harness::allocator::Metered;

#[global_allocator]
static ALLOCATOR: Metered = Metered;

const FAMILIES: &[fn() -> Vec<Row>] = &[
    #[cfg(feature = "spsc")]
    spsc::rows,
    #[cfg(feature = "mpmc")]
    mpmc::rows,
    #[cfg(feature = "mpsc")]
    mpsc::rows,
    #[cfg(feature = "msqueue")]
    msqueue::rows,
    #[cfg(feature = "channel")]
    channel::rows,
    #[cfg(feature = "tasks")]
    tasks::rows,
    #[cfg(feature = "any")]
    any::rows,
    #[cfg(all(feature = "any", target_os = "linux"))]
    code_size::rows,
    #[cfg(all(feature = "any", feature = "tasks"))]
    tasks::any_rows,
    #[cfg(feature = "tokio")]
    tasks::tokio_rows,
    variants::rows,
];

fn main() -> anyhow::Result<()> {
    ringway_bench_driver::main(FAMILIES.iter().flat_map(|rows| rows()).collect())
}
