//! Waiting, waking and closing for any Ringway queue, and the handles that users hold.
//!
//! This crate is an implementation detail. Turn on the `channel` feature of a queue crate instead:
//! only their APIs are stable, and with them the types in [`common`] and the calls of their aliases.
//!
//! ```text
//!  End, futures, streams    the public calls, written once       handle
//!  block, Place             one call's wait, and its turn        wait
//!  Waiters                  who to wake: a slot, then a list     wait
//!  Chan                     a queue, its two Waiters, closing    chan
//!  Flavor                   what a queue crate implements        flavor
//! ```

mod chan;
mod error;
mod flavor;
mod handle;
mod strategy;
pub mod wait;

pub use chan::Chan;
pub use flavor::{Cloneable, Count, Flavor, Many, One, Receives, Role, Sends};
pub use handle::*;

/// What every `channel` module re-exports.
pub mod common {
    #[doc(no_inline)]
    pub use std::sync::mpsc::{RecvError, RecvTimeoutError, SendError, TryRecvError, TrySendError};

    pub use crate::error::SendTimeoutError;
    pub use crate::strategy::WaitStrategy;
}
