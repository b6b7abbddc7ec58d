//! What a queue implements to be tested.
//!
//! The ends are trait objects, so that a queue is compiled once an item type rather than once a
//! test. A call that a queue lacks falls back on the nearest one that it has.

use std::collections::VecDeque;

/// The capacities that every bounded [`Subject`] offers, the static queues included.
pub const CAPACITIES: [usize; 6] = [1, 2, 3, 4, 5, 1000];

/// A kind of queue.
pub trait Subject: 'static {
    /// What it promises.
    const FACTS: Facts;

    /// Makes an empty queue and lends its ends to `test`, once. The queue is gone when this returns.
    fn lend<T: Send>(shape: Shape, test: &mut dyn FnMut(Ends<'_, T>));

    /// Like [`lend`](Self::lend), for any closure.
    fn with<T: Send, R>(shape: Shape, test: impl FnOnce(Ends<'_, T>) -> R) -> R {
        let (mut test, mut result) = (Some(test), None);
        Self::lend(shape, &mut |ends| result = test.take().map(|test| test(ends)));
        result.expect("the ends are lent once")
    }

    /// Like [`with`](Self::with), for one producer and one consumer.
    fn with_pair<T: Send, R>(
        capacity: usize,
        test: impl FnOnce(&mut dyn Producer<T>, &mut dyn Consumer<T>) -> R,
    ) -> R {
        let shape = Shape { capacity, producers: 1, consumers: 1 };
        Self::with(shape, |mut ends| test(&mut *ends.producers[0], &mut *ends.consumers[0]))
    }
}

/// What a queue promises, which decides what the checks expect of it.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// Where the items are kept.
    pub storage: Storage,
    /// Whether there may be several producers.
    pub many_producers: bool,
    /// Whether there may be several consumers.
    pub many_consumers: bool,
    /// Whether `push` may wait for a paused thread.
    pub push_waits: bool,
    /// Whether `pop` may wait for a paused thread.
    pub pop_waits: bool,
    /// Whether it has a `force_push`.
    pub evicts: bool,
    /// Whether a slot held by an unfinished call counts towards full.
    pub counts_held_slots: bool,
    /// Whether its memory is freed later, by any thread.
    pub frees_later: bool,
}

/// Where a queue keeps its items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// A ring of bare items on the heap.
    Ring,
    /// A ring on the heap with some state for each slot.
    StampedRing,
    /// A ring inside the queue, in one of the [`CAPACITIES`].
    InlineRing,
    /// A list of arrays.
    Blocks,
    /// A list with one node an item.
    Nodes,
}

impl Facts {
    /// One producer and one consumer that never wait.
    pub const fn spsc(storage: Storage) -> Self {
        Self {
            storage,
            many_producers: false,
            many_consumers: false,
            push_waits: false,
            pop_waits: false,
            evicts: false,
            counts_held_slots: false,
            frees_later: false,
        }
    }

    /// Many producers that never wait, and one consumer that may.
    pub const fn mpsc(storage: Storage) -> Self {
        Self { many_producers: true, pop_waits: true, ..Self::spsc(storage) }
    }

    /// Many producers and many consumers that never wait.
    pub const fn mpmc(storage: Storage) -> Self {
        Self { many_producers: true, many_consumers: true, ..Self::spsc(storage) }
    }

    /// Whether the queue can be full.
    pub const fn is_bounded(self) -> bool {
        !matches!(self.storage, Storage::Blocks | Storage::Nodes)
    }

    /// Whether a consumer that catches up with the producers may pause for them.
    pub const fn paces(self) -> bool {
        self.many_producers && !(self.many_consumers && matches!(self.storage, Storage::Nodes))
    }

    /// Whether `push` is wait-free, the allocator aside.
    pub const fn push_is_wait_free(self) -> bool {
        !self.many_producers || !self.many_consumers && matches!(self.storage, Storage::Nodes)
    }

    /// How many items fit in a queue that was asked for `capacity`.
    pub const fn room(self, capacity: usize) -> usize {
        if self.is_bounded() { capacity } else { usize::MAX }
    }

    /// The nearest shape that the queue allows.
    pub const fn shape(self, capacity: usize, producers: usize, consumers: usize) -> Shape {
        Shape {
            capacity,
            producers: if self.many_producers { producers } else { 1 },
            consumers: if self.many_consumers { consumers } else { 1 },
        }
    }
}

/// The size of a queue and the number of its ends.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Unbounded queues ignore it.
    pub capacity: usize,
    /// At least one.
    pub producers: usize,
    /// At least one.
    pub consumers: usize,
}

/// The ends of one queue.
pub struct Ends<'q, T> {
    /// As many as the shape asked for.
    pub producers: Vec<Box<dyn Producer<T> + 'q>>,
    /// As many as the shape asked for.
    pub consumers: Vec<Box<dyn Consumer<T> + 'q>>,
}

/// What an end says about its queue. `None` stands for a call that the end lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each field is the answer of the call of the same name")]
pub struct Gauges {
    pub len: Option<usize>,
    pub is_empty: Option<bool>,
    pub is_full: Option<bool>,
    pub capacity: Option<usize>,
}

/// The end that adds items.
pub trait Producer<T>: Send {
    /// The exact push.
    fn push(&mut self, item: T) -> Result<(), T>;

    /// The push that never waits.
    fn try_push(&mut self, item: T) -> Result<(), T> {
        self.push(item)
    }

    /// The push that evicts the oldest item to make room.
    fn force_push(&mut self, item: T) -> Result<Option<T>, T> {
        self.push(item).map(|()| None)
    }

    /// Moves in as many items as fit.
    fn push_batch(&mut self, items: &mut VecDeque<T>) -> usize {
        let offered = items.len();
        while let Some(item) = items.pop_front() {
            if let Err(item) = self.push(item) {
                items.push_front(item);
                break;
            }
        }
        offered - items.len()
    }

    /// Copies in as many items as fit.
    fn push_slice(&mut self, items: &[T]) -> usize
    where
        T: Copy,
    {
        items.iter().take_while(|&&item| self.push(item).is_ok()).count()
    }

    /// Moves in all of the items or none. No other call can stand in for it.
    fn push_batch_all(&mut self, _items: &mut VecDeque<T>) -> bool {
        panic!("the queue takes no whole batches")
    }

    /// Copies in all of the items or none.
    fn push_slice_all(&mut self, items: &[T]) -> bool
    where
        T: Copy,
    {
        self.push_batch_all(&mut items.iter().copied().collect())
    }

    /// Moves in items, and sleeps until there is room if this is a channel.
    fn send(&mut self, items: &mut VecDeque<T>) -> usize {
        self.push_batch(items)
    }

    /// What this end says about the queue.
    fn gauges(&self) -> Gauges {
        Gauges::default()
    }
}

/// The end that removes items.
pub trait Consumer<T>: Send {
    /// The exact pop.
    fn pop(&mut self) -> Option<T>;

    /// The pop that never waits.
    fn try_pop(&mut self) -> Option<T> {
        self.pop()
    }

    /// Appends up to `max` items.
    fn pop_batch(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        (0..max).map_while(|_| self.pop()).map(|item| items.push(item)).count()
    }

    /// Overwrites the front of `items`.
    fn pop_slice(&mut self, items: &mut [T]) -> usize
    where
        T: Copy,
    {
        items.iter_mut().map_while(|place| self.pop().map(|item| *place = item)).count()
    }

    /// Appends up to `max` items, and sleeps until there is one if this is a connected channel.
    fn recv(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        self.pop_batch(items, max)
    }

    /// What this end says about the queue.
    fn gauges(&self) -> Gauges {
        Gauges::default()
    }
}
