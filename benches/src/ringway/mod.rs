//! Ringway's own queues.

#[cfg(feature = "ringway-channels")]
pub mod channel;
#[cfg(feature = "mpmc")]
pub mod mpmc;
#[cfg(feature = "mpsc")]
pub mod mpsc;
#[cfg(feature = "msqueue")]
pub mod msqueue;
#[cfg(feature = "spsc")]
pub mod spsc;
#[cfg(feature = "ringway-tasks")]
pub mod tasks;
#[cfg(feature = "tokio")]
pub mod tokio;
