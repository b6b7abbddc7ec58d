//! An unbounded channel from many senders to many receivers, on
//! [`SegmentQueue`](crate::SegmentQueue), with blocking, timed, batch and async calls. Each item goes
//! to one receiver.
//!
//! ```
//! let (sender, receiver) = ringway_msqueue::channel::unbounded();
//! std::thread::spawn(move || (1..=10).try_for_each(|item| sender.send(item)));
//! assert_eq!(receiver.iter().sum::<i32>(), 55);
//! ```

pub use ringway_channel::common::*;
use ringway_channel::{self as generic, Many};

use crate::flavor::Segments;

/// Makes a channel that is never full. Its first segment is allocated by the first send.
#[must_use]
#[inline]
pub fn unbounded<T>() -> (Sender<T>, Receiver<T>) {
    generic::channel(Segments::default)
}

/// An end that sends. Clone it, or share it by reference.
pub type Sender<T> = generic::End<Segments<T>, Many, generic::Sends>;
/// An end that receives. Clone it, or share it by reference.
pub type Receiver<T> = generic::End<Segments<T>, Many, generic::Receives>;
/// A [`Sender`] that does not keep the channel open.
pub type WeakSender<T> = generic::WeakSender<Segments<T>>;

/// The blocking iterator of a borrowed [`Receiver`].
pub type Iter<'a, T> = generic::Iter<'a, Receiver<T>>;
/// The iterator over what a [`Receiver`] has waiting.
pub type TryIter<'a, T> = generic::TryIter<'a, Receiver<T>>;
/// The iterator of `drain`.
pub type Drain<'a, T> = generic::Drain<'a, Receiver<T>>;
/// The blocking iterator that owns a [`Receiver`].
pub type IntoIter<T> = generic::IntoIter<Receiver<T>>;

/// The future of `send_async`.
pub type SendFuture<'a, T> = generic::SendFuture<'a, Segments<T>>;
/// The future of `send_batch_async`.
pub type SendBatchFuture<'a, T> = generic::SendBatchFuture<'a, Segments<T>>;
/// The future of `recv_async`.
pub type RecvFuture<'a, T> = generic::RecvFuture<'a, Segments<T>>;
/// The future of `recv_batch_async`.
pub type RecvBatchFuture<'a, T> = generic::RecvBatchFuture<'a, Segments<T>>;
/// The future of `closed`.
pub type ClosedFuture<'a, T> = generic::ClosedFuture<'a, Segments<T>>;
/// The sink that `into_sink` makes of a [`Sender`].
#[cfg(feature = "sink")]
pub type SendSink<T> = generic::SendSink<Segments<T>, Many>;
/// The stream that `into_stream` makes of a [`Receiver`].
#[cfg(feature = "stream")]
pub type RecvStream<T> = generic::RecvStream<Receiver<T>>;
