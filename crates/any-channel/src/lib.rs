#![doc = include_str!("../README.md")]

mod constructors;
mod error;
mod flavor;
mod iter;
mod meeting;
mod receiver;
#[cfg(doctest)]
mod rejected;
mod select;
mod sender;
mod task;

pub use constructors::{after, at, bounded, never, tick, unbounded};
pub use error::*;
pub use iter::{IntoIter, Iter, TryIter};
pub use receiver::Receiver;
pub use ringway_channel::common::WaitStrategy;
#[doc(hidden)]
pub use select::macros as __macros;
pub use select::{Select, SelectedOperation};
pub use sender::{Sender, WeakSender};
pub use task::*;

// Code that wraps crossbeam-channel's `select!` in a macro of its own may call it by this hidden name.
#[doc(hidden)]
pub use select as crossbeam_channel_internal;
