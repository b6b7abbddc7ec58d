//! The errors. They print as crossbeam-channel's do, so that a ported program's output stays the same,
//! and convert to and from those of the same name in `std::sync::mpsc`.

mod receive;
mod select;
mod send;

pub use receive::{RecvError, RecvTimeoutError, TryRecvError};
pub use select::{ReadyTimeoutError, SelectTimeoutError, TryReadyError, TrySelectError};
pub use send::{SendError, SendTimeoutError, TrySendError};
