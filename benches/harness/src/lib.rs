//! The workloads that every queue in the benchmark is put through.
//!
//! A [`Contender`] adapts one queue and a [`Workload`] measures any of them. Only a workload's inner
//! loops are generic: they are boxed into jobs for [`threads`], which is compiled once.

pub mod allocator;
mod contender;
pub mod item;
mod sample;
mod shape;
pub mod threads;
pub mod watchdog;
pub mod workload;

pub use contender::Contender;
pub use item::Item;
pub use sample::{Metric, Sample, Tally};
pub use shape::{Ends, Shape};
pub use workload::Workload;
