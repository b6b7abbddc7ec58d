//! Waiting for a channel: who waits, whose turn it is, and how a thread sleeps.
//!
//! Threads and tasks wait alike, each through a `Waker`. A [`Waiter`] is one call's place among the
//! [`Waiters`] of one side of one channel, so a call that waits on several channels has several.
//! Nothing here is generic over the item.

mod list;
mod parker;
mod slot;
mod spin;
mod thread;
mod waiter;
mod waiters;
mod waker;

pub use list::{Key, List};
pub use parker::{Parker, Unparker};
pub(crate) use spin::TaskSpin;
pub(crate) use thread::ThreadSpin;
pub use thread::{Blocking, Stop, deadline_after, has_passed};
pub use waiter::{Interest, Operation, PATIENCE, ScopedWaiter, Waiter};
pub use waiters::Waiters;
pub use waker::{WakeList, contain};
