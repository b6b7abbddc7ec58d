#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "channel")]
extern crate std;

#[cfg(feature = "channel")]
pub mod channel;
#[cfg(feature = "alloc")]
mod lock_free;
#[cfg(feature = "alloc")]
mod queue;
mod ring_calls;
mod static_queue;

#[cfg(feature = "alloc")]
pub use lock_free::{LockFreeIntoIter, LockFreeQueue};
#[cfg(feature = "alloc")]
pub use queue::{IntoIter, Queue};
pub use ringway_ring_core::{CapacityError, Iter};
pub use static_queue::{StaticIntoIter, StaticQueue};
