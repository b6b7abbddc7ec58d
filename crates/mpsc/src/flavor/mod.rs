//! The ring and the block list as a channel's queue.

mod bounded;
mod unbounded;

pub use bounded::Bounded;
pub use unbounded::Unbounded;
