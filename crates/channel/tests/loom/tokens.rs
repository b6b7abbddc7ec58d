//! The smallest queue that can carry a channel: a count of identical tokens.
//!
//! Models with two waiters use it. On a ring both could spin for one paused thread, and loom would
//! switch between them for ever. It is all `Relaxed`, so it lends the channel no ordering.

use std::collections::VecDeque;
use std::sync::Arc;

use loom::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use ringway_channel::{End, Inlet, Outlet, Patience, Receiver, Sender};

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

impl End for Tokens {
    type Item = ();

    fn len(&self) -> usize {
        self.count.load(Relaxed)
    }

    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl Inlet for Tokens {
    const WRITES_SEQ_CST: bool = false;

    fn push(&self, (): (), _: Patience, is_open: impl Fn() -> bool) -> Result<(), ()> {
        if self.push_batch(&mut [()].into(), is_open) == 1 { Ok(()) } else { Err(()) }
    }

    fn push_batch(&self, items: &mut VecDeque<()>, is_open: impl Fn() -> bool) -> usize {
        let offered = if is_open() { items.len() } else { 0 };
        items.drain(..self.change(|count| self.capacity.min(count + offered))).len()
    }
}

impl Outlet for Tokens {
    const BOUNDED: bool = true;
    const WRITES_SEQ_CST: bool = false;

    fn pop(&self, _: Patience) -> Option<()> {
        (self.pop_batch(&mut Vec::new(), 1) == 1).then_some(())
    }

    fn pop_batch(&self, items: &mut Vec<()>, max: usize) -> usize {
        let taken = self.change(|count| count.saturating_sub(max));
        items.resize(items.len() + taken, ());
        taken
    }
}
