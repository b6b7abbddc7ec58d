//! A channel from one sender to one receiver, with blocking, timed, batch and async calls.
//!
//! Each end can move to another thread, and is neither `Clone` nor `Sync`.
//!
//! ```
//! let (sender, receiver) = ringway_spsc::channel::bounded(4);
//! std::thread::spawn(move || (1..=10).try_for_each(|item| sender.send(item)));
//! assert_eq!(receiver.iter().sum::<i32>(), 55);
//! ```

pub use ringway_channel::common::*;
use ringway_channel::{self as generic, One};
use ringway_ring_core::or_panic;

use crate::flavor::Spsc;

/// Makes a channel that holds exactly `capacity` items, in one allocation.
///
/// # Panics
///
/// If `capacity` is 0 or too large to allocate.
#[must_use]
#[track_caller]
#[inline]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    or_panic(Spsc::channel(capacity))
}

/// The one end that sends.
pub type Sender<T> = generic::End<Spsc<T>, One, generic::Sends>;
/// The one end that receives.
pub type Receiver<T> = generic::End<Spsc<T>, One, generic::Receives>;

/// The blocking iterator of a borrowed [`Receiver`].
pub type Iter<'a, T> = generic::Iter<'a, Receiver<T>>;
/// The iterator over what a [`Receiver`] has waiting.
pub type TryIter<'a, T> = generic::TryIter<'a, Receiver<T>>;
/// The iterator of `drain`.
pub type Drain<'a, T> = generic::Drain<'a, Receiver<T>>;
/// The blocking iterator that owns a [`Receiver`].
pub type IntoIter<T> = generic::IntoIter<Receiver<T>>;

/// The future of `send_async`.
pub type SendFuture<'a, T> = generic::SendFuture<'a, Spsc<T>>;
/// The future of `send_batch_async`.
pub type SendBatchFuture<'a, T> = generic::SendBatchFuture<'a, Spsc<T>>;
/// The future of `recv_async`.
pub type RecvFuture<'a, T> = generic::RecvFuture<'a, Spsc<T>>;
/// The future of `recv_batch_async`.
pub type RecvBatchFuture<'a, T> = generic::RecvBatchFuture<'a, Spsc<T>>;
/// The future of `closed`.
pub type ClosedFuture<'a, T> = generic::ClosedFuture<'a, Spsc<T>>;
/// The sink that `into_sink` makes of a [`Sender`].
#[cfg(feature = "sink")]
pub type SendSink<T> = generic::SendSink<Spsc<T>, One>;
/// The stream that `into_stream` makes of a [`Receiver`].
#[cfg(feature = "stream")]
pub type RecvStream<T> = generic::RecvStream<Receiver<T>>;
