//! The smallest queue that can carry a channel: a count of identical tokens.
//!
//! Models with two waiters use it. On a ring both could spin for one paused thread, and loom would
//! switch between them for ever. It is all `Relaxed`, so it lends the channel no ordering.

use std::collections::VecDeque;
use std::sync::Arc;

use loom::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use ringway_channel::{Inlet, Outlet, Receiver, Sender};

#[derive(Clone)]
pub struct Tokens {
    count: Arc<AtomicUsize>,
    capacity: usize,
}

/// A channel that holds `count` tokens.
pub fn channel(count: usize, capacity: usize) -> (Sender<Tokens, Tokens>, Receiver<Tokens>) {
    let tokens = Tokens { count: Arc::new(AtomicUsize::new(count)), capacity };
    ringway_channel::channel(tokens.clone(), tokens)
}

impl Tokens {
    /// Changes the count, and returns by how much.
    fn change(&self, to: impl Fn(usize) -> usize) -> usize {
        let differing = |old| Some(to(old)).filter(|&new| new != old);
        self.count.fetch_update(Relaxed, Relaxed, differing).map_or(0, |old| old.abs_diff(to(old)))
    }
}

impl Inlet for Tokens {
    type Item = ();
    const WRITES_SEQ_CST: bool = false;

    fn push(&self, (): ()) -> Result<(), ()> {
        if self.push_batch(&mut [()].into()) == 1 { Ok(()) } else { Err(()) }
    }

    fn push_batch(&self, items: &mut VecDeque<()>) -> usize {
        let added = self.change(|count| self.capacity.min(count + items.len()));
        items.drain(..added).len()
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        (self.count.load(Relaxed), Some(self.capacity))
    }
}

impl Outlet for Tokens {
    type Item = ();
    const BOUNDED: bool = true;
    const WRITES_SEQ_CST: bool = false;

    fn pop(&self) -> Option<()> {
        (self.pop_batch(&mut Vec::new(), 1) == 1).then_some(())
    }

    fn pop_batch(&self, items: &mut Vec<()>, max: usize) -> usize {
        let taken = self.change(|count| count.saturating_sub(max));
        items.resize(items.len() + taken, ());
        taken
    }

    fn len_and_capacity(&self) -> (usize, Option<usize>) {
        Inlet::len_and_capacity(self)
    }
}
