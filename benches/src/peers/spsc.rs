//! Single-producer, single-consumer rings.

use ringbuf::traits::{Consumer, Producer, Split};
use ringway_bench_harness::contender;

use super::non_zero_capacity;

contender! {
    Gil = "gil", (gil::spsc::Sender<T>, gil::spsc::Receiver<T>),
    rounds_up: true,
    open: |shape| shape.spsc(gil::spsc::channel(non_zero_capacity(shape))),
    push: |tx, item| tx.try_send(item),
    pop: |rx| rx.try_recv(),
}

contender! {
    Rtrb = "rtrb", (rtrb::Producer<T>, rtrb::Consumer<T>),
    open: |shape| shape.spsc(rtrb::RingBuffer::new(shape.capacity)),
    push: |tx, item| tx.push(item).map_err(|rtrb::PushError::Full(item)| item),
    pop: |rx| rx.pop().ok(),
    push_slice: |tx, items| tx.push_partial_slice(items).0.len(),
    pop_slice: |rx, room| rx.pop_partial_slice(room).0.len(),
}

contender! {
    Ringbuf = "ringbuf", (ringbuf::HeapProd<T>, ringbuf::HeapCons<T>),
    open: |shape| shape.spsc(ringbuf::HeapRb::new(shape.capacity).split()),
    push: |tx, item| tx.try_push(item),
    pop: |rx| rx.try_pop(),
    push_slice: |tx, items| tx.push_slice(items),
    pop_slice: |rx, room| rx.pop_slice(room),
}

contender! {
    Nexus = "nexus-queue", (nexus_queue::spsc::Producer<T>, nexus_queue::spsc::Consumer<T>),
    rounds_up: true,
    open: |shape| shape.spsc(nexus_queue::spsc::ring_buffer(shape.capacity)),
    push: |tx, item| tx.push(item).map_err(|full| full.0),
    pop: |rx| rx.pop(),
}
