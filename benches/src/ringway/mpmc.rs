//! The bounded MPMC queues.

use std::sync::Arc;

use ringway_bench_harness::contender;
use ringway_mpmc::{LockFreeQueue, Queue};

contender! {
    Exact = "ringway", (Arc<Queue<T>>, Arc<Queue<T>>),
    open: |shape| shape.shared(Queue::new(shape.capacity)),
    push: |tx, item| tx.push(item),
    pop: |rx| rx.pop(),
    push_slice: |tx, items| tx.push_slice(items),
    pop_slice: |rx, room| rx.pop_slice(room),
}

contender! {
    Try = "ringway try_", (Arc<Queue<T>>, Arc<Queue<T>>),
    open: |shape| shape.shared(Queue::new(shape.capacity)),
    push: |tx, item| tx.try_push(item),
    pop: |rx| rx.try_pop(),
}

contender! {
    LockFree = "ringway LockFreeQueue", (Arc<LockFreeQueue<T>>, Arc<LockFreeQueue<T>>),
    open: |shape| shape.shared(LockFreeQueue::new(shape.capacity)),
    push: |tx, item| tx.push(item),
    pop: |rx| rx.pop(),
}
