//! How many threads use a queue, and how large it is.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::{Contender, Ends, Handles};

/// The threads around a queue, and its capacity if it is bounded. Displays as `4p1c`.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// How many threads push.
    pub producers: usize,
    /// How many threads pop.
    pub consumers: usize,
    /// How many items a bounded queue holds.
    pub capacity: usize,
}

impl Shape {
    /// One producer and one consumer.
    pub const PAIR: Self = Self::new(1, 1);

    /// A shape with the usual 1024 slots.
    pub const fn new(producers: usize, consumers: usize) -> Self {
        Self { producers, consumers, capacity: 1024 }
    }

    /// The same threads around `capacity` slots.
    pub const fn with_capacity(self, capacity: usize) -> Self {
        Self { capacity, ..self }
    }

    /// Opens a queue of `u64`s, and keeps one handle for each end.
    #[inline(always)]
    pub fn open_pair<C: Contender>(self) -> (C::Tx<u64>, C::Rx<u64>) {
        let (txs, rxs) = C::open(self);
        (txs.into_first(), rxs.into_first())
    }

    /// Hands out two ends that cannot be cloned.
    #[inline(always)]
    pub fn spsc<Tx, Rx>(self, (tx, rx): (Tx, Rx)) -> Ends<Tx, Rx> {
        assert_eq!((self.producers, self.consumers), (1, 1), "this queue has two single ends");
        (Handles::one(tx), Handles::one(rx))
    }

    /// Hands out clones of the producing end.
    #[inline(always)]
    pub fn mpsc<Tx: Clone, Rx>(self, (tx, rx): (Tx, Rx)) -> Ends<Tx, Rx> {
        assert_eq!(self.consumers, 1, "this queue has a single consumer");
        (Handles::cloned(tx, self.producers), Handles::one(rx))
    }

    /// Hands out clones of both ends.
    #[inline(always)]
    pub fn mpmc<Tx: Clone, Rx: Clone>(self, (tx, rx): (Tx, Rx)) -> Ends<Tx, Rx> {
        (Handles::cloned(tx, self.producers), Handles::cloned(rx, self.consumers))
    }

    /// Gives each of `N` producers a queue of its own, and the one consumer the other end of each.
    pub fn fan_in<Tx, Rx, const N: usize>(self, open: impl Fn() -> (Tx, Rx)) -> Ends<Tx, [Rx; N]> {
        assert_eq!((self.producers, self.consumers), (N, 1), "each producer has a queue");
        let mut txs = Vec::new();
        let rxs = [(); N].map(|()| open()).map(|(tx, rx)| {
            txs.push(tx);
            rx
        });
        (Handles::each(txs), Handles::one(rxs))
    }

    /// Hands out a queue that is used through `&self`.
    #[inline(always)]
    pub fn shared<Q>(self, queue: Q) -> Ends<Arc<Q>, Arc<Q>> {
        let queue = Arc::new(queue);
        self.mpmc((Arc::clone(&queue), queue))
    }

    /// Divides the values below `items` evenly among `threads`.
    pub fn shares(items: u64, threads: usize) -> impl Iterator<Item = Range<u64>> {
        let threads = threads as u64;
        (0..threads).map(move |thread| items * thread / threads..items * (thread + 1) / threads)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}p{}c", self.producers, self.consumers)
    }
}
