#![doc = include_str!("../README.md")]

pub mod error;
mod permit;
#[cfg(feature = "sink")]
mod poll_sender;
mod queue;
mod receiver;
mod reserve;
mod room;
mod runtime;
mod sender;
#[cfg(feature = "stream")]
mod stream;

pub use permit::{OwnedPermit, Permit, PermitIterator};
#[cfg(feature = "sink")]
pub use poll_sender::{PollSendError, PollSender};

use crate::queue::Queue;
use crate::room::MAX_CAPACITY;

/// The types behind the aliases, so that a call that both channels have is written once.
pub mod generic {
    pub use crate::receiver::Receiver;
    pub use crate::sender::{Sender, WeakSender};
    #[cfg(feature = "stream")]
    pub use crate::stream::ReceiverStream;
}

/// Makes a channel with room for exactly `buffer` items and permits. Memory is allocated as items
/// come, so a large `buffer` costs nothing.
///
/// # Panics
///
/// If `buffer` is 0, or over `usize::MAX / 8`.
#[track_caller]
pub fn channel<T>(buffer: usize) -> (Sender<T>, Receiver<T>) {
    assert!(buffer > 0, "mpsc bounded channel requires buffer > 0");
    assert!(buffer <= MAX_CAPACITY, "mpsc bounded channel requires buffer <= {MAX_CAPACITY}");
    ends(buffer)
}

/// Makes a channel that is never full, so that a send never waits.
pub fn unbounded_channel<T>() -> (UnboundedSender<T>, UnboundedReceiver<T>) {
    ends(0)
}

#[inline]
fn ends<T, const BOUNDED: bool>(
    capacity: usize,
) -> (generic::Sender<T, BOUNDED>, generic::Receiver<T, BOUNDED>) {
    let (sender, receiver) = ringway_channel::channel(|| Queue::new(capacity));
    (generic::Sender(sender), generic::Receiver(receiver))
}

/// An end that sends to a bounded [`channel`]. Clone it, or share it by reference.
pub type Sender<T> = generic::Sender<T, true>;
/// A [`Sender`] that does not keep the channel open.
pub type WeakSender<T> = generic::WeakSender<T, true>;
/// The one end that receives from a bounded [`channel`].
pub type Receiver<T> = generic::Receiver<T, true>;
/// A [`Receiver`] as a `Stream`. It needs the `stream` feature.
#[cfg(feature = "stream")]
pub type ReceiverStream<T> = generic::ReceiverStream<T, true>;

/// An end that sends to an [`unbounded_channel`]. Clone it, or share it by reference.
pub type UnboundedSender<T> = generic::Sender<T, false>;
/// An [`UnboundedSender`] that does not keep the channel open.
pub type WeakUnboundedSender<T> = generic::WeakSender<T, false>;
/// The one end that receives from an [`unbounded_channel`].
pub type UnboundedReceiver<T> = generic::Receiver<T, false>;
/// An [`UnboundedReceiver`] as a `Stream`. It needs the `stream` feature.
#[cfg(feature = "stream")]
pub type UnboundedReceiverStream<T> = generic::ReceiverStream<T, false>;
