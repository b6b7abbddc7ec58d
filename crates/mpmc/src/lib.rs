#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "channel")]
extern crate std;

#[cfg(not(any(target_has_atomic = "ptr", feature = "portable-atomic")))]
compile_error!("this core has no compare-and-swap: turn on the `portable-atomic` feature");

#[cfg(feature = "channel")]
pub mod channel;
#[cfg(feature = "alloc")]
mod lock_free;
#[cfg(feature = "alloc")]
mod queue;
mod ring_queue;
mod static_queue;

#[cfg(feature = "alloc")]
pub use lock_free::{LockFreeIntoIter, LockFreeQueue};
#[cfg(feature = "alloc")]
pub use queue::{IntoIter, Queue};
pub use ring_queue::RingQueue;
pub use ringway_ring_core::{CapacityError, Iter};
pub use static_queue::{StaticIntoIter, StaticQueue};
