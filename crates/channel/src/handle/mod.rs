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

pub use end::{End, Ends, chan_of, channel, channel_on, style_of};
pub use iter::{IntoIter, Iter, TryIter};
pub use receive_async::{RecvBatchFuture, RecvFuture};
pub use send_async::{SendBatchFuture, SendFuture};
#[cfg(feature = "sink")]
pub use sink::SendSink;
#[cfg(feature = "stream")]
pub use stream::RecvStream;
pub use weak::WeakSender;
