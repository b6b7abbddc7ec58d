#![doc = include_str!("../README.md")]

mod channel;
mod constructors;
mod error;
mod flavor;
#[cfg(doctest)]
mod rejected;
mod rendezvous;
mod select;
mod timer;

pub use constructors::{after, at, bounded, never, tick, unbounded};
pub use error::*;
pub use ringway_channel::common::WaitStrategy;
use ringway_channel::{self as generic, Many};
#[doc(hidden)]
pub use select::macros as __macros;
pub use select::{Select, SelectedOperation};

use crate::channel::Any;

/// An end that sends, to a channel of any capacity. Clone it, or share it by reference.
///
/// The channel is closed by `close`, or when the last handle of a side is dropped. A call that does not block
/// **may wait** for another that is half done: see [a rendezvous](crate#what-a-rendezvous-cannot-promise) and
/// [a selected send](crate#a-selected-send).
///
/// A rendezvous is always both empty and full. There `force_send` returns the new item unless a receiver is
/// waiting, as it does on a ring whose room is all reserved by selections.
///
/// ```
/// let (sender, receiver) = ringway_any_channel::bounded(1);
/// let other = sender.clone();
/// std::thread::spawn(move || sender.send(1));
/// std::thread::spawn(move || futures_executor::block_on(other.send_async(2)));
/// assert_eq!(receiver.iter().sum::<i32>(), 3);
/// ```
pub type Sender<T> = generic::End<Any<T>, Many, generic::Sends>;

/// An end that receives, from a channel of any capacity or from a timer. Clone it, or share it by
/// reference. Each item goes to one receiver, and the last to be dropped drops those that are queued.
///
/// A rendezvous or a timer gives one item to each `recv_batch`, and a rendezvous none to `drain`. A timer has
/// no senders. The receivers that [`never()`] makes are all of the same channel, and each counts only itself.
///
/// ```
/// let (sender, receiver) = ringway_any_channel::unbounded();
/// sender.send("last words").unwrap();
/// drop(sender);
/// assert_eq!(receiver.recv(), Ok("last words"));
/// assert!(receiver.recv().is_err());
/// ```
pub type Receiver<T> = generic::End<Any<T>, Many, generic::Receives>;

/// A [`Sender`] that does not keep its channel open. It does keep the channel's memory.
pub type WeakSender<T> = generic::WeakSender<Any<T>>;

/// An iterator that calls `recv` until that fails.
pub type Iter<'a, T> = generic::Iter<'a, Receiver<T>>;
/// An iterator that calls `try_recv` until that fails.
pub type TryIter<'a, T> = generic::TryIter<'a, Receiver<T>>;
/// An iterator that owns a [`Receiver`], and calls `recv` until that fails.
pub type IntoIter<T> = generic::IntoIter<Receiver<T>>;
/// The iterator of `drain`.
pub type Drain<'a, T> = generic::Drain<'a, Receiver<T>>;

/// The future of `send_async`.
pub type SendFuture<'a, T> = generic::SendFuture<'a, Any<T>>;
/// The future of `send_batch_async`.
pub type SendBatchFuture<'a, T> = generic::SendBatchFuture<'a, Any<T>>;
/// The future of `closed`.
pub type ClosedFuture<'a, T> = generic::ClosedFuture<'a, Any<T>>;
/// The future of `recv_async`.
pub type RecvFuture<'a, T> = generic::RecvFuture<'a, Any<T>>;
/// The future of `recv_batch_async`.
pub type RecvBatchFuture<'a, T> = generic::RecvBatchFuture<'a, Any<T>>;
/// The sink that `into_sink` makes of a [`Sender`].
#[cfg(feature = "sink")]
pub type SendSink<T> = generic::SendSink<Any<T>, Many>;
/// The stream that `into_stream` makes of a [`Receiver`].
#[cfg(feature = "stream")]
pub type RecvStream<T> = generic::RecvStream<Receiver<T>>;

// Code that wraps crossbeam-channel's `select!` in a macro of its own may call it by this hidden name.
#[doc(hidden)]
pub use select as crossbeam_channel_internal;
