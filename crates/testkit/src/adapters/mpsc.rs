//! The queues of `ringway-mpsc`.

use std::iter::repeat_n;

use ringway_mpsc::intrusive::{self, Link};
use ringway_mpsc::{bounded, impl_linked, linked, unbounded};

use super::forward::{End, ends, forward, sole, subject};
use crate::{Consumer, Ends, Facts, Producer, Shape, Storage};

/// The ends of a queue with a cloneable producer and a single consumer.
pub(super) fn fan_in<'q, T, P: Clone + 'q, C: 'q>(pair: (P, C), shape: Shape) -> Ends<'q, T>
where
    End<P>: Producer<T>,
    End<C>: Consumer<T>,
{
    ends(repeat_n(pair.0, shape.producers), sole(pair.1, shape.consumers))
}

subject! {
    /// [`ringway_mpsc::bounded()`].
    BoundedMpsc: Facts::mpsc(Storage::StampedRing),
    |shape, test| test(fan_in(bounded(shape.capacity), shape))
}

impl<T: Send> Producer<T> for End<bounded::Producer<T>> {
    forward!(push, try_push, push_batch, push_slice, bounded_gauges);
    forward!(whole_batches);
}

impl<T: Send> Consumer<T> for End<bounded::Consumer<T>> {
    forward!(pop, try_pop, pop_batch, pop_slice, bounded_gauges);
}

subject! {
    /// [`ringway_mpsc::unbounded()`].
    UnboundedMpsc: Facts::mpsc(Storage::Blocks),
    |shape, test| test(fan_in(unbounded(), shape))
}

impl<T: Send> Producer<T> for End<unbounded::Producer<T>> {
    forward!(unbounded_push, push_batch, unbounded_gauges);
}

impl<T: Send> Consumer<T> for End<unbounded::Consumer<T>> {
    forward!(pop, try_pop, pop_batch, unbounded_gauges);
}

subject! {
    /// [`ringway_mpsc::linked()`].
    LinkedMpsc: Facts::mpsc(Storage::Nodes),
    |shape, test| test(fan_in(linked(), shape))
}

impl<T: Send> Producer<T> for End<linked::Producer<T>> {
    forward!(unbounded_push, push_batch);
    forward!(gauges: is_empty);
}

impl<T: Send> Consumer<T> for End<linked::Consumer<T>> {
    forward!(pop, try_pop, pop_batch);
    forward!(gauges: is_empty);
}

subject! {
    /// [`ringway_mpsc::intrusive::Queue`], with each item in a box of its own.
    IntrusiveMpsc: Facts::mpsc(Storage::Nodes),
    |shape, test| {
        let queue = intrusive::Queue::<Box<Node<T>>>::new();
        let consumer = queue.consumer().expect("a new queue has no consumer");
        test(fan_in((&queue, consumer), shape))
    }
}

struct Node<T> {
    link: Link,
    item: T,
}

impl_linked!([T: Send] Node<T>, link);

impl<T: Send> Producer<T> for End<&intrusive::Queue<Box<Node<T>>>> {
    fn push(&mut self, item: T) -> Result<(), T> {
        self.0.push(Box::new(Node { link: Link::new(), item })).map_err(|node| node.item)
    }

    forward!(gauges: is_empty);
}

impl<T: Send> Consumer<T> for End<intrusive::Consumer<'_, Box<Node<T>>>> {
    fn pop(&mut self) -> Option<T> {
        self.0.pop().map(|node| node.item)
    }

    fn try_pop(&mut self) -> Option<T> {
        self.0.try_pop().map(|node| node.item)
    }

    forward!(gauges: is_empty);
}
