//! The smallest queue that can carry a channel: a count of identical tokens.
//!
//! Models with two waiters use it. On a ring both could spin for one paused thread, and loom would
//! switch between them for ever. It has only the orderings that `Flavor` asks for.

use std::collections::VecDeque;

use ringway_channel::{End, Flavor, Many, Receives, Sends};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::sync::AtomicUsize;
use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};

pub type Sender = End<Tokens, Many, Sends>;
pub type Receiver = End<Tokens, Many, Receives>;
pub type RecvFuture<'a> = ringway_channel::RecvFuture<'a, Tokens>;

const CLOSED: usize = 1 << 16;

pub struct Tokens {
    count: AtomicUsize,
    capacity: usize,
}

/// A channel that holds `count` tokens.
pub fn channel(count: usize, capacity: usize) -> (Sender, Receiver) {
    ringway_channel::channel::<Tokens>(|| Tokens { count: AtomicUsize::new(count), capacity })
}

impl Tokens {
    /// Changes the word, and returns by how much.
    fn change(&self, to: impl Fn(usize) -> usize) -> usize {
        let mut old = self.count.load(Relaxed);
        while to(old) != old {
            match self.count.compare_exchange(old, to(old), SeqCst, Relaxed) {
                Ok(_) => return old.abs_diff(to(old)),
                Err(now) => old = now,
            }
        }
        0
    }

    fn add(&self, most: usize) -> usize {
        self.change(|word| if word >= CLOSED { word } else { self.capacity.min(word + most) })
    }

    fn subtract(&self, most: usize) -> usize {
        self.change(|word| word - most.min(word % CLOSED))
    }
}

// SAFETY: it is one atomic.
unsafe impl Flavor for Tokens {
    type Item = ();
    type Senders = Many;
    type Receivers = Many;

    unsafe fn try_push(&self, item: &mut Option<()>, _: Budget) -> bool {
        item.take_if(|()| self.add(1) == 1).is_some()
    }

    unsafe fn try_push_batch(&self, items: &mut VecDeque<()>, _: Budget) -> usize {
        items.drain(..self.add(items.len())).len()
    }

    unsafe fn try_pop(&self, _: Budget) -> Option<()> {
        (self.subtract(1) == 1).then_some(())
    }

    unsafe fn try_pop_batch(&self, items: &mut Vec<()>, max: usize, _: Budget) -> usize {
        let taken = self.subtract(max);
        items.resize(items.len() + taken, ());
        taken
    }

    fn why_no_push(&self) -> Miss {
        match self.count.load(SeqCst) {
            CLOSED.. => Miss::Closed,
            count if count == self.capacity => Miss::WouldBlock,
            _ => Miss::Busy,
        }
    }

    fn why_no_pop(&self) -> Miss {
        match self.count.load(SeqCst) {
            0 => Miss::WouldBlock,
            CLOSED => Miss::Closed,
            _ => Miss::Busy,
        }
    }

    fn close(&self) {
        self.count.fetch_or(CLOSED, SeqCst);
    }

    fn is_closed(&self) -> bool {
        self.count.load(SeqCst) >= CLOSED
    }

    fn len(&self) -> usize {
        self.count.load(SeqCst) % CLOSED
    }

    fn capacity(&self) -> Option<usize> {
        Some(self.capacity)
    }
}
