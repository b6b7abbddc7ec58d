//! A bounded channel from many senders to many receivers, with blocking, timed, batch and async
//! calls. Each item goes to one receiver.
//!
//! ```
//! let (sender, receiver) = ringway_mpmc::channel::bounded(4);
//! std::thread::spawn(move || (1..=10).try_for_each(|item| sender.send(item)));
//! assert_eq!(receiver.iter().sum::<i32>(), 55);
//! ```

pub use ringway_channel::common::*;
use ringway_channel::{self as generic, Many};

type Mpmc<T> = generic::Bounded<T, Many>;

/// Makes a channel that holds exactly `capacity` items, in one allocation.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
#[must_use]
#[track_caller]
#[inline]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    Mpmc::channel(capacity)
}

/// An end that sends. Clone it, or share it by reference.
pub type Sender<T> = generic::End<Mpmc<T>, Many, generic::Sends>;
/// An end that receives. Clone it, or share it by reference.
pub type Receiver<T> = generic::End<Mpmc<T>, Many, generic::Receives>;
/// A [`Sender`] that does not keep the channel open.
pub type WeakSender<T> = generic::WeakSender<Mpmc<T>>;

/// The blocking iterator of a borrowed [`Receiver`].
pub type Iter<'a, T> = generic::Iter<'a, Receiver<T>>;
/// The iterator over what a [`Receiver`] has waiting.
pub type TryIter<'a, T> = generic::TryIter<'a, Receiver<T>>;
/// The iterator of `drain`.
pub type Drain<'a, T> = generic::Drain<'a, Receiver<T>>;
/// The blocking iterator that owns a [`Receiver`].
pub type IntoIter<T> = generic::IntoIter<Receiver<T>>;

/// The future of `send_async`.
pub type SendFuture<'a, T> = generic::SendFuture<'a, Mpmc<T>>;
/// The future of `send_batch_async`.
pub type SendBatchFuture<'a, T> = generic::SendBatchFuture<'a, Mpmc<T>>;
/// The future of `recv_async`.
pub type RecvFuture<'a, T> = generic::RecvFuture<'a, Mpmc<T>>;
/// The future of `recv_batch_async`.
pub type RecvBatchFuture<'a, T> = generic::RecvBatchFuture<'a, Mpmc<T>>;
/// The future of `closed`.
pub type ClosedFuture<'a, T> = generic::ClosedFuture<'a, Mpmc<T>>;
/// The sink that `into_sink` makes of a [`Sender`].
#[cfg(feature = "sink")]
pub type SendSink<T> = generic::SendSink<Mpmc<T>, Many>;
/// The stream that `into_stream` makes of a [`Receiver`].
#[cfg(feature = "stream")]
pub type RecvStream<T> = generic::RecvStream<Receiver<T>>;
