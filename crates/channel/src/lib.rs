//! Sleeping, waking and disconnection for any Ringway queue.
//!
//! This crate is an implementation detail. Turn on the `channel` feature of a queue crate instead:
//! only their APIs are stable, and with them the types in [`common`].
//!
//! A queue crate implements [`Inlet`] and [`Outlet`] for its two ends, and has [`sender!`] and
//! [`receiver!`] wrap the generic handles in types of its own.

mod error;
mod handles;
mod queue;
mod receiver;
mod sender;
mod shared;
mod signals;
mod sleeper;
mod strategy;
mod wait;

#[cfg(feature = "stream")]
pub use futures_core;
pub use queue::{End, Inlet, Outlet};
pub use receiver::Receiver;
pub use ringway_primitives::Patience;
pub use sender::Sender;

/// What every `channel` module re-exports.
pub mod common {
    #[doc(no_inline)]
    pub use std::sync::mpsc::{RecvError, RecvTimeoutError, SendError, TryRecvError, TrySendError};

    pub use crate::error::SendTimeoutError;
    pub use crate::strategy::WaitStrategy;
}

/// Makes a channel out of the two ends of an empty queue.
pub fn channel<I: Inlet, O: Outlet<Item = I::Item>>(
    inlet: I,
    outlet: O,
) -> (Sender<I, O>, Receiver<O>) {
    let shared = shared::Shared::new();
    (Sender::new(inlet, shared.clone()), Receiver::new(outlet, shared))
}
