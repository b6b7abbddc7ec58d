//! Waiting for a channel: who waits, whose turn it is, and how a thread sleeps.
//!
//! Threads and tasks wait alike, each through a `Waker`. A [`Place`] is one call's standing with one
//! side of one channel, so a call that waits on several channels holds several.

mod list;
mod parker;
mod place;
mod slot;
mod thread;
mod waiters;
mod waker;

pub use list::{Key, List};
pub use parker::Parker;
pub use place::{Place, Progress};
pub use thread::{Stop, Style, deadline_after};
pub use waiters::Waiters;
pub use waker::contain;
