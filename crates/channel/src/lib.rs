//! Waiting, waking and closing for any Ringway queue, and the handles that users hold.
//!
//! This crate is an implementation detail. Turn on the `channel` feature of a queue crate instead:
//! only their APIs are stable, and with them the types in [`common`] and the calls of their aliases.
//!
//! ```text
//!  futures, sink, streams   and iterators                                  adapter
//!  End                      every channel's senders and receivers          handle
//!  Link                     a handle's share of its channel, and a call    handle::link
//!  Channel                  what any-channel does in its own way           channel
//!  Chan                     a queue joined to its Control                  chan
//!  Flavor                   what a queue implements; the sequence ring's   flavor, ring
//!  Control                  both sides' waiters, handle counts, closing    control
//!  Waiter, Waiters          one call's wait; whom to wake                  wait
//! ```

mod adapter;
mod chan;
mod channel;
mod control;
mod error;
mod flavor;
mod handle;
mod ring;
mod strategy;
pub mod wait;

pub use adapter::*;
pub use chan::Chan;
pub use channel::{Channel, TimerStatus, Wait};
pub use control::Control;
pub use flavor::*;
pub use handle::*;
pub use ring::Bounded;

/// What every `channel` module re-exports.
pub mod common {
    #[doc(no_inline)]
    pub use std::sync::mpsc::{RecvError, RecvTimeoutError, SendError, TryRecvError, TrySendError};

    pub use crate::error::SendTimeoutError;
    pub use crate::strategy::WaitStrategy;
}
