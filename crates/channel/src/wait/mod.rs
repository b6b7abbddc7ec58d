//! Waiting for a channel: who waits, whose turn it is, and how a thread sleeps.
//!
//! Threads and tasks wait alike, each through a `Waker`. A [`Waiter`] is one call's place among the
//! [`Waiters`] of one side of one channel, so a call that waits on several channels has several.
//! Nothing here is generic over the item.

mod limit;
mod line;
mod parker;
mod slot;
mod spin;
mod thread;
mod waiter;
mod waiters;
mod waker;

pub use limit::{Limit, earliest, has_passed, is_past};
pub use line::{KEPT, Line, Ticket};
pub use parker::{Parker, Unparker};
pub use spin::TaskSpin;
pub use thread::Blocking;
pub(crate) use thread::ThreadSpin;
pub use waiter::{Interest, Operation, Outcome, ScopedWaiter, Waiter, attempt};
pub use waiters::Waiters;
pub use waker::contain;
