//! The calls for tasks. They are the typed channels' own, except that a rendezvous needs a seat and a
//! timer an alarm.

mod alarm;
mod receive;
mod send;
#[cfg(feature = "sink")]
mod sink;
#[cfg(feature = "stream")]
mod stream;

pub use receive::{RecvBatchFuture, RecvFuture};
use ringway_channel::wait::{Key, Place};
pub use send::{SendBatchFuture, SendFuture};
#[cfg(feature = "sink")]
pub use sink::SendSink;
#[cfg(feature = "stream")]
pub use stream::RecvStream;

const POLLED_AGAIN: &str = "a channel future was polled after it completed";

/// Where a task's call waits.
#[derive(Default)]
pub(crate) struct Wait {
    place: Place,
    seat: Option<Key>,
    alarm: alarm::Alarm,
    /// Whether its future has completed, or its stream ended.
    is_over: bool,
}
