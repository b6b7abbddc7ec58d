//! Ringway's own queues.

#[cfg(feature = "mpmc")]
pub mod mpmc;
#[cfg(feature = "spsc")]
pub mod spsc;
