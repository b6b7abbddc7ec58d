//! A handle's calls as futures, a sink, streams and iterators.

mod future;
mod iter;
mod receive;
mod send;
#[cfg(feature = "sink")]
mod sink;
mod stream;

pub use future::ChannelFuture;
pub(crate) use future::Stage;
pub use iter::*;
pub use receive::*;
pub use send::*;
#[cfg(feature = "sink")]
pub use sink::SendSink;
#[cfg(feature = "stream")]
pub use stream::RecvStream;
