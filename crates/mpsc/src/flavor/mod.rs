//! The block list as a channel's queue.

mod unbounded;

pub use unbounded::Unbounded;
