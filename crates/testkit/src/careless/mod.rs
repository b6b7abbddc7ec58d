//! Seeded random programs whose futures are dropped, forgotten, left unpolled or given new wakers.
//!
//! A program runs on one thread, so it knows what the channel has for each side. It checks that:
//!
//! - a call that is polled whenever it is woken finishes, if the channel has more for it than the wakes
//!   that idle futures hold;
//! - a new call finishes if the channel has anything for it, after stepping aside at most once;
//! - no waker outlives its wait;
//! - no item is lost or dropped twice.
//!
//! A channel joins by implementing [`End`] for its handles, and by an entry in [`CHANNELS`].

mod call;
mod channels;
mod items;
mod program;
#[cfg(feature = "tokio-mpsc")]
mod tokio_mpsc;

use std::collections::VecDeque;
use std::task::{Context, Poll};

pub use channels::*;
pub use items::Item;
#[cfg(feature = "tokio-mpsc")]
pub use tokio_mpsc::*;

/// A sender and a receiver, and their channel's capacity.
pub type Opened = ([Box<dyn End>; 2], Option<usize>);

/// A kind of channel.
pub struct Channel {
    /// What a failure calls it.
    pub name: &'static str,
    /// Makes one. It need not heed the capacity.
    pub open: fn(usize) -> Opened,
    /// Whether a call can be forgotten without leaking memory, which a boxed one cannot.
    pub can_forget: bool,
}

/// A way to send or to receive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// A `try_` call.
    Try,
    /// A blocking call with a timeout of zero.
    Timed,
    /// The future for one item.
    Future,
    /// The future for several.
    Batch,
    /// `poll_recv`. Its wait belongs to the handle, and may hold no wake.
    Poll,
    /// A stream's next item, or a sink's send and flush. Only dropping the handle cancels it.
    Owned,
}

/// How a call has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has sent or received.
    Done,
    /// It found no room or no item, and does not wait.
    Missed,
    /// The channel is closed.
    Closed,
}

/// The items of one call.
#[derive(Default)]
pub struct Items {
    /// What it is to send. It leaves here what it hands back.
    pub unsent: VecDeque<Item>,
    /// What it has received.
    pub received: Vec<Item>,
    /// The most that a batch may receive.
    pub max: usize,
}

/// A sender or a receiver.
pub trait End {
    /// The ways that [`start`](Self::start) takes.
    fn ways(&self) -> &'static [Way];

    /// Makes a call, which is polled at once.
    fn start<'a>(&'a mut self, way: Way, items: &'a mut Items) -> Box<dyn Call + 'a>;

    /// The sink or the stream that owns this handle.
    fn into_owned(self: Box<Self>) -> Box<dyn End>;

    /// A clone, if its side may have several handles.
    fn duplicate(&self) -> Option<Box<dyn End>> {
        None
    }

    /// How many items the channel holds, if this handle can tell.
    fn queued(&self) -> Option<usize> {
        None
    }

    /// Closes the channel, and says whether this handle can.
    fn close(&self) -> bool {
        false
    }
}

/// A call under way: a closure that owns its future and polls it.
pub trait Call: FnMut(&mut Context<'_>) -> Poll<Outcome> {
    /// Frees the box without dropping the future.
    fn forget(self: Box<Self>);
}

impl<F: FnMut(&mut Context<'_>) -> Poll<Outcome>> Call for F {
    fn forget(self: Box<Self>) {
        std::mem::forget(*self);
    }
}

/// Boxes a closure for [`End::start`].
pub fn call<'a>(poll: impl FnMut(&mut Context<'_>) -> Poll<Outcome> + 'a) -> Box<dyn Call + 'a> {
    Box::new(poll)
}

/// Runs the same few hundred programs every time. A failure prints the program.
pub fn check(channel: &Channel) {
    (0..if cfg!(miri) { 3 } else { 400 }).for_each(|seed| program::run(channel, seed));
}

/// Runs a hundred programs, which `seed` picks, on every channel.
pub fn soak_round(seed: u64) {
    let mut seeds = fastrand::Rng::with_seed(seed);
    for channel in CHANNELS {
        (0..100).for_each(|_| program::run(channel, seeds.u64(..)));
    }
}
