//! Queues that grow.

use std::sync::{Arc, mpsc};

use concurrent_queue::ConcurrentQueue;
use crossbeam_queue::SegQueue;
use ringway_bench_harness::contender;

contender! {
    Crossbeam = "SegQueue", (Arc<SegQueue<T>>, Arc<SegQueue<T>>),
    open: |shape| shape.shared(SegQueue::new()),
    put: |tx, item| tx.push(item),
    pop: |rx| rx.pop(),
}

contender! {
    Concurrent = "concurrent-queue", (Arc<ConcurrentQueue<T>>, Arc<ConcurrentQueue<T>>),
    open: |shape| shape.shared(ConcurrentQueue::unbounded()),
    push: |tx, item| tx.push(item).map_err(|refused| refused.into_inner()),
    pop: |rx| rx.pop().ok(),
}

contender! {
    Std = "std", (mpsc::Sender<T>, mpsc::Receiver<T>),
    open: |shape| shape.mpsc(mpsc::channel()),
    push: |tx, item| tx.send(item).map_err(|refused| refused.0),
    pop: |rx| rx.try_recv().ok(),
}
