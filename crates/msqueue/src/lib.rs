#![doc = include_str!("../README.md")]

#[cfg(feature = "channel")]
pub mod channel;
mod classic;
#[cfg(feature = "epoch")]
pub mod epoch;
#[cfg(feature = "channel")]
mod flavor;
mod hazard;
mod list;
mod queue;
mod reclaim;
mod segmented;

pub use hazard::{IntoIter, Queue, SegmentIntoIter, SegmentQueue};
pub use queue::ListQueue;
