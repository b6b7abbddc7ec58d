//! The workloads that every queue in the benchmark is put through.
//!
//! A [`Contender`] adapts one queue and a [`Workload`] measures any of them. Only a workload's inner
//! loops are generic: they are boxed into jobs for [`threads`], which is compiled once.

pub mod allocator;
mod calls;
mod contender;
mod dice;
mod handles;
pub mod item;
mod sample;
mod shape;
pub mod threads;
mod timings;
pub mod watchdog;
pub mod workload;

pub use calls::Calls;
pub use contender::Contender;
pub use dice::Dice;
pub use handles::{Ends, Handles};
pub use item::Item;
pub use sample::{Metric, Sample, Tally};
pub use shape::Shape;
pub use workload::Workload;
