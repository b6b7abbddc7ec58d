//! The types that users hold. Each queue crate gives them its own short names.

mod call;
mod end;
mod iter;
mod receive;
mod receive_async;
mod send;
mod send_async;
#[cfg(feature = "sink")]
mod sink;
#[cfg(feature = "stream")]
mod stream;
mod weak;

pub use end::{End, Ends, HasFlavor, chan_of, channel, channel_on, receiver_alone, style_of};
pub use iter::{IntoIter, Iter, TryIter};
pub use receive_async::{RecvBatchFuture, RecvFuture, poll_take};
pub use send_async::{SendBatchFuture, SendFuture, poll_put};
#[cfg(feature = "sink")]
pub use sink::SendSink;
#[cfg(feature = "stream")]
pub use stream::RecvStream;
pub use weak::WeakSender;
