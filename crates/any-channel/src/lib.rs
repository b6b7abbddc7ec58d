#![doc = include_str!("../README.md")]

mod calls;
mod constructors;
mod error;
mod flavor;
mod receiver;
#[cfg(doctest)]
mod rejected;
mod rendezvous;
mod select;
mod sender;
mod source;
mod timer;

pub use constructors::{after, at, bounded, never, tick, unbounded};
pub use error::*;
pub use receiver::Receiver;
use ringway_channel as generic;
pub use ringway_channel::common::WaitStrategy;
#[doc(hidden)]
pub use select::macros as __macros;
pub use select::{Select, SelectedOperation};
pub use sender::{Sender, WeakSender};

/// An iterator that calls [`Receiver::recv`] until that fails.
pub type Iter<'a, T> = generic::Iter<'a, Receiver<T>>;
/// An iterator that calls [`Receiver::try_recv`] until that fails.
pub type TryIter<'a, T> = generic::TryIter<'a, Receiver<T>>;
/// An iterator that owns a receiver, and calls [`Receiver::recv`] until that fails.
pub type IntoIter<T> = generic::IntoIter<Receiver<T>>;
/// The iterator of [`Receiver::drain`].
pub type Drain<'a, T> = generic::Drain<'a, Receiver<T>>;

/// The future of [`Sender::send_async`].
pub type SendFuture<'a, T> = generic::SendFuture<'a, Sender<T>>;
/// The future of [`Sender::send_batch_async`].
pub type SendBatchFuture<'a, T> = generic::SendBatchFuture<'a, Sender<T>>;
/// The future of [`Sender::closed`].
pub type ClosedFuture<'a, T> = generic::ClosedFuture<'a, flavor::Any<T>>;
/// The future of [`Receiver::recv_async`].
pub type RecvFuture<'a, T> = generic::RecvFuture<'a, source::Source<T>>;
/// The future of [`Receiver::recv_batch_async`].
pub type RecvBatchFuture<'a, T> = generic::RecvBatchFuture<'a, source::Source<T>>;
/// The sink that [`Sender::into_sink`] returns.
#[cfg(feature = "sink")]
pub type SendSink<T> = generic::SendSink<Sender<T>>;
/// The stream that [`Receiver::into_stream`] returns.
#[cfg(feature = "stream")]
pub type RecvStream<T> = generic::RecvStream<Receiver<T>>;

// Code that wraps crossbeam-channel's `select!` in a macro of its own may call it by this hidden name.
#[doc(hidden)]
pub use select as crossbeam_channel_internal;
