//! Channels from many senders to one receiver, with blocking, timed, batch and async calls.
//!
//! ```
//! let (sender, receiver) = ringway_mpsc::channel::bounded(4);
//! for item in [1, 2] {
//!     let sender = sender.clone();
//!     std::thread::spawn(move || sender.send(item));
//! }
//! drop(sender);
//! assert_eq!(receiver.iter().sum::<i32>(), 3);
//! ```

pub use ringway_channel::common::*;
use ringway_channel::{self as generic, Many, One};

use crate::flavor::Unbounded;

type Bounded<T> = generic::Bounded<T, One>;

/// Makes a channel that holds exactly `capacity` items, in one allocation.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
#[doc(alias = "sync_channel")]
#[must_use]
#[track_caller]
#[inline]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    Bounded::channel(capacity)
}

/// Makes a channel that is never full. Its first block is allocated by the first send.
#[must_use]
#[inline]
pub fn unbounded<T>() -> (UnboundedSender<T>, UnboundedReceiver<T>) {
    Unbounded::channel()
}

/// An end that sends to a [`bounded`] channel. Clone it, or share it by reference.
pub type Sender<T> = generic::End<Bounded<T>, Many, generic::Sends>;
/// The one end that receives from a [`bounded`] channel. It is neither `Clone` nor `Sync`.
pub type Receiver<T> = generic::End<Bounded<T>, One, generic::Receives>;
/// A [`Sender`] that does not keep the channel open.
pub type WeakSender<T> = generic::WeakSender<Bounded<T>>;

/// The blocking iterator of a borrowed [`Receiver`].
pub type Iter<'a, T> = generic::Iter<'a, Receiver<T>>;
/// The iterator over what a [`Receiver`] has waiting.
pub type TryIter<'a, T> = generic::TryIter<'a, Receiver<T>>;
/// The iterator of `drain`.
pub type Drain<'a, T> = generic::Drain<'a, Receiver<T>>;
/// The blocking iterator that owns a [`Receiver`].
pub type IntoIter<T> = generic::IntoIter<Receiver<T>>;

/// The future of `send_async`.
pub type SendFuture<'a, T> = generic::SendFuture<'a, Bounded<T>>;
/// The future of `send_batch_async`.
pub type SendBatchFuture<'a, T> = generic::SendBatchFuture<'a, Bounded<T>>;
/// The future of `recv_async`.
pub type RecvFuture<'a, T> = generic::RecvFuture<'a, Bounded<T>>;
/// The future of `recv_batch_async`.
pub type RecvBatchFuture<'a, T> = generic::RecvBatchFuture<'a, Bounded<T>>;
/// The future of `closed`.
pub type ClosedFuture<'a, T> = generic::ClosedFuture<'a, Bounded<T>>;
/// The sink that `into_sink` makes of a [`Sender`].
#[cfg(feature = "sink")]
pub type SendSink<T> = generic::SendSink<Bounded<T>, Many>;
/// The stream that `into_stream` makes of a [`Receiver`].
#[cfg(feature = "stream")]
pub type RecvStream<T> = generic::RecvStream<Receiver<T>>;

/// An end that sends to an [`unbounded`] channel. Clone it, or share it by reference.
pub type UnboundedSender<T> = generic::End<Unbounded<T>, Many, generic::Sends>;
/// The one end that receives from an [`unbounded`] channel. It is neither `Clone` nor `Sync`.
pub type UnboundedReceiver<T> = generic::End<Unbounded<T>, One, generic::Receives>;
/// An [`UnboundedSender`] that does not keep the channel open.
pub type UnboundedWeakSender<T> = generic::WeakSender<Unbounded<T>>;

/// The blocking iterator of a borrowed [`UnboundedReceiver`].
pub type UnboundedIter<'a, T> = generic::Iter<'a, UnboundedReceiver<T>>;
/// The iterator over what an [`UnboundedReceiver`] has waiting.
pub type UnboundedTryIter<'a, T> = generic::TryIter<'a, UnboundedReceiver<T>>;
/// The iterator of `drain`.
pub type UnboundedDrain<'a, T> = generic::Drain<'a, UnboundedReceiver<T>>;
/// The blocking iterator that owns an [`UnboundedReceiver`].
pub type UnboundedIntoIter<T> = generic::IntoIter<UnboundedReceiver<T>>;

/// The future of `send_async`.
pub type UnboundedSendFuture<'a, T> = generic::SendFuture<'a, Unbounded<T>>;
/// The future of `send_batch_async`.
pub type UnboundedSendBatchFuture<'a, T> = generic::SendBatchFuture<'a, Unbounded<T>>;
/// The future of `recv_async`.
pub type UnboundedRecvFuture<'a, T> = generic::RecvFuture<'a, Unbounded<T>>;
/// The future of `recv_batch_async`.
pub type UnboundedRecvBatchFuture<'a, T> = generic::RecvBatchFuture<'a, Unbounded<T>>;
/// The future of `closed`.
pub type UnboundedClosedFuture<'a, T> = generic::ClosedFuture<'a, Unbounded<T>>;
/// The sink that `into_sink` makes of an [`UnboundedSender`].
#[cfg(feature = "sink")]
pub type UnboundedSendSink<T> = generic::SendSink<Unbounded<T>, Many>;
/// The stream that `into_stream` makes of an [`UnboundedReceiver`].
#[cfg(feature = "stream")]
pub type UnboundedRecvStream<T> = generic::RecvStream<UnboundedReceiver<T>>;
