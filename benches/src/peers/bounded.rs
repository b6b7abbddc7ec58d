//! Bounded queues for many producers.

use std::sync::Arc;

use concurrent_queue::ConcurrentQueue;
use crossbeam_queue::ArrayQueue;
use crossfire::mpsc::Array;
use ringway_bench_harness::contender;
use thingbuf::ThingBuf;

use super::non_zero_capacity;

contender! {
    Crossbeam = "ArrayQueue", (Arc<ArrayQueue<T>>, Arc<ArrayQueue<T>>),
    open: |shape| shape.shared(ArrayQueue::new(shape.capacity)),
    push: |tx, item| tx.push(item),
    pop: |rx| rx.pop(),
}

contender! {
    Concurrent = "concurrent-queue", (Arc<ConcurrentQueue<T>>, Arc<ConcurrentQueue<T>>),
    open: |shape| shape.shared(ConcurrentQueue::bounded(shape.capacity)),
    push: |tx, item| tx.push(item).map_err(|refused| refused.into_inner()),
    pop: |rx| rx.pop().ok(),
}

contender! {
    Thingbuf = "thingbuf", (Arc<ThingBuf<T>>, Arc<ThingBuf<T>>),
    open: |shape| shape.shared(ThingBuf::new(shape.capacity)),
    push: |tx, item| tx.push(item).map_err(|full| full.into_inner()),
    pop: |rx| rx.pop(),
}

contender! {
    GilMpmc = "gil", (gil::mpmc::Sender<T>, gil::mpmc::Receiver<T>),
    rounds_up: true,
    open: |shape| shape.mpmc(gil::mpmc::channel(non_zero_capacity(shape))),
    push: |tx, item| tx.try_send(item),
    pop: |rx| rx.try_recv(),
}

contender! {
    GilMpsc = "gil", (gil::mpsc::Sender<T>, gil::mpsc::Receiver<T>),
    rounds_up: true,
    open: |shape| shape.mpsc(gil::mpsc::channel(non_zero_capacity(shape))),
    push: |tx, item| tx.try_send(item),
    pop: |rx| rx.try_recv(),
}

contender! {
    Nexus = "nexus-queue", (nexus_queue::mpsc::Producer<T>, nexus_queue::mpsc::Consumer<T>),
    rounds_up: true,
    open: |shape| shape.mpsc(nexus_queue::mpsc::ring_buffer(shape.capacity)),
    push: |tx, item| tx.push(item).map_err(|full| full.0),
    pop: |rx| rx.pop(),
}

contender! {
    Crossfire = "crossfire", (crossfire::MTx<Array<T>>, crossfire::Rx<Array<T>>),
    open: |shape| shape.mpsc(crossfire::mpsc::bounded_blocking(shape.capacity)),
    push: |tx, item| tx.try_send(item).map_err(|refused| refused.into_inner()),
    pop: |rx| rx.try_recv().ok(),
}
