//! The MPSC queues.

use ringway_bench_harness::contender;
use ringway_mpsc::{bounded, impl_linked, intrusive, linked, unbounded};

contender! {
    Exact = "ringway", (bounded::Producer<T>, bounded::Consumer<T>),
    open: |shape| shape.mpsc(bounded(shape.capacity)),
    push: |tx, item| tx.push(item),
    pop: |rx| rx.pop(),
    push_slice: |tx, items| tx.push_slice(items),
    pop_slice: |rx, room| rx.pop_slice(room),
}

contender! {
    Try = "ringway try_", (bounded::Producer<T>, bounded::Consumer<T>),
    open: |shape| shape.mpsc(bounded(shape.capacity)),
    push: |tx, item| tx.try_push(item),
    pop: |rx| rx.try_pop(),
}

contender! {
    Unbounded = "ringway", (unbounded::Producer<T>, unbounded::Consumer<T>),
    open: |shape| shape.mpsc(unbounded()),
    put: |tx, item| tx.push(item),
    pop: |rx| rx.pop(),
}

contender! {
    Linked = "ringway linked", (linked::Producer<T>, linked::Consumer<T>),
    open: |shape| shape.mpsc(linked()),
    put: |tx, item| tx.push(item),
    pop: |rx| rx.try_pop(),
}

/// An item with the link that the intrusive queue needs.
pub struct Node<T> {
    link: intrusive::Link,
    item: T,
}

impl_linked!([T: Send] Node<T>, link);

contender! {
    Intrusive = "ringway intrusive",
    (&'static intrusive::Queue<Box<Node<T>>>, intrusive::Consumer<'static, Box<Node<T>>>),
    open: |shape| {
        // The consumer borrows the queue, so each run leaks its few hundred bytes.
        let queue = &*Box::leak(Box::new(intrusive::Queue::new()));
        shape.mpsc((queue, queue.consumer().expect("a new queue has no consumer")))
    },
    push: |tx, item| {
        tx.push(Box::new(Node { link: intrusive::Link::new(), item })).map_err(|node| node.item)
    },
    pop: |rx| rx.try_pop().map(|node| node.item),
}
