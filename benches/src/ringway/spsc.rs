//! The SPSC ring.

use ringway_bench_harness::contender;
use ringway_spsc::{Consumer, Producer, bounded};

contender! {
    Ring = "ringway", (Producer<T>, Consumer<T>),
    open: |shape| shape.spsc(bounded(shape.capacity)),
    push: |tx, item| tx.push(item),
    pop: |rx| rx.pop(),
    push_slice: |tx, items| tx.push_slice(items),
    pop_slice: |rx, room| rx.pop_slice(room),
}
