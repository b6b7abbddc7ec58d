#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "channel")]
extern crate std;

#[cfg(not(any(target_has_atomic = "ptr", feature = "portable-atomic")))]
compile_error!("this core has no compare-and-swap: turn on the `portable-atomic` feature");

#[cfg(feature = "alloc")]
pub mod bounded;
#[cfg(feature = "channel")]
pub mod channel;
#[cfg(feature = "alloc")]
mod constructors;
#[cfg(feature = "alloc")]
pub mod ends;
#[cfg(feature = "channel")]
mod flavor;
pub mod intrusive;
#[cfg(feature = "alloc")]
mod kinds;
#[cfg(feature = "alloc")]
pub mod linked;
#[cfg(feature = "alloc")]
pub mod unbounded;

#[cfg(feature = "alloc")]
pub use constructors::{bounded, linked, try_bounded, unbounded};
pub use ringway_ring_core::CapacityError;

// For `impl_linked!`, whose caller could give the name `core` to something else. Not public API.
#[doc(hidden)]
pub use core::mem::offset_of as __offset_of;
