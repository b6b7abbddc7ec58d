#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "channel")]
pub mod channel;
mod chunk;
mod consumer;
mod cursor;
mod end;
#[cfg(feature = "channel")]
mod flavor;
#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
mod heap;
#[cfg(feature = "std")]
mod io;
mod iter;
mod position;
mod producer;
mod read_chunk;
mod ring;
mod role;
mod static_queue;
mod write_chunk;

pub use consumer::Consumer;
pub use end::End;
#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
pub use heap::{bounded, try_bounded};
pub use iter::Iter;
pub use producer::Producer;
pub use read_chunk::{Drain, ReadChunk};
pub use ring::{Borrowed, Owned};
pub use ringway_ring_core::CapacityError;
pub use role::{Pops, Pushes, Role};
pub use static_queue::{StaticConsumer, StaticProducer, StaticQueue};
pub use write_chunk::{DefaultChunk, WriteChunk};
