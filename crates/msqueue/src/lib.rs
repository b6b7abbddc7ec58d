#![doc = include_str!("../README.md")]

mod api;
#[cfg(feature = "channel")]
pub mod channel;
mod classic;
#[cfg(feature = "epoch")]
pub mod epoch;
mod hazard;
mod list;
mod reclaim;
mod segmented;

pub use hazard::{IntoIter, Queue, SegmentIntoIter, SegmentQueue};
