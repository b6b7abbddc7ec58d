//! Awkward items: ones that count their drops, panic, borrow, or have an odd size or alignment.

use std::cell::Cell;
use std::collections::VecDeque;
use std::thread;

use super::model::check_gauges;
use super::{capacities, panic_message, scaled};
use crate::{Counted, Ledger, Subject};

/// An item is dropped once, whether it is popped, refused or left behind, wherever the ring stands.
///
/// Under the step hook this also takes a part-full queue across the wrap of its counters.
pub fn drops_each_item_once<Q: Subject>() {
    for &capacity in capacities() {
        for passed in [0, 1, capacity, 3 * capacity + 1] {
            let ledger = Ledger::new();
            Q::with_pair(capacity, |producer, consumer| {
                let (backlog, room) = (capacity / 2, Q::FACTS.room(capacity));
                (0..backlog).for_each(|_| producer.push(ledger.item()).unwrap());
                for id in 0..passed {
                    producer.push(ledger.item()).unwrap();
                    assert_eq!(consumer.pop().unwrap().id(), id);
                    check_gauges(consumer.gauges(), backlog, room);
                }
                let mut batch: VecDeque<_> = (0..=capacity).map(|_| ledger.item()).collect();
                let moved = producer.push_batch(&mut batch);
                drop(batch);
                assert_eq!(ledger.alive(), backlog + moved);
            });
            ledger.assert_all_dropped_once();
        }
    }
}

/// Five items, of which the third panics when dropped.
pub fn five_with_a_panic(ledger: &Ledger) -> VecDeque<Counted> {
    (0..5).map(|id| if id == 2 { ledger.panicking_item() } else { ledger.item() }).collect()
}

/// Dropping a queue drops every item, although one of them panics.
pub fn survives_a_panicking_drop<Q: Subject>() {
    let ledger = Ledger::new();
    let message = panic_message(|| {
        Q::with_pair(5, |producer, _| producer.push_batch(&mut five_with_a_panic(&ledger)))
    });
    assert_eq!(message, "item 2 panics when dropped");
    ledger.assert_all_dropped_once();
}

/// Freeing or reusing the memory that an item passed through does not drop it again.
pub fn never_drops_a_popped_item<Q: Subject>() {
    let (ledger, count) = (Ledger::new(), scaled(5000));
    let mut popped = Vec::new();
    // The second queue's traffic makes a collector free what the first left behind.
    for _ in 0..2 {
        Q::with_pair(4, |producer, consumer| {
            for _ in 0..count {
                producer.push(ledger.item()).unwrap();
                popped.extend(consumer.pop());
            }
        });
    }
    assert_eq!(ledger.alive(), 2 * count);
    drop(popped);
    ledger.assert_all_dropped_once();
}

/// Items need not be `'static` or `Sync`, and may need more alignment than a cache line.
///
/// Debug builds and Miri trap a misaligned slot.
pub fn carries_borrowed_over_aligned_cells<Q: Subject>() {
    #[derive(Debug)]
    #[repr(align(256))]
    struct Awkward<'a>(&'a mut Cell<usize>);

    let mut visits = Cell::new(0);
    Q::with_pair(3, |producer, consumer| {
        let item = Awkward(&mut visits);
        thread::scope(|scope| scope.spawn(|| producer.push(item).unwrap()).join().unwrap());
        for _ in 0..scaled(400) {
            let item = consumer.pop().unwrap();
            item.0.set(item.0.get() + 1);
            producer.push(item).unwrap();
        }
    });
    assert_eq!(visits.get(), scaled(400));
}

/// Items of 32 KiB fit through a thread whose stack is far smaller than the queue.
pub fn carries_large_items_on_a_small_stack<Q: Subject>() {
    let small = thread::Builder::new().stack_size(1 << 20);
    let pass = || {
        Q::with_pair(if cfg!(miri) { 4 } else { 1000 }, |producer, consumer| {
            for byte in 0..scaled(100) as u8 {
                assert!(producer.push([byte; 32 << 10]).is_ok());
                assert!(consumer.pop().is_some_and(|item| item == [byte; 32 << 10]));
            }
        });
    };
    small.spawn(pass).unwrap().join().unwrap();
}

thread_local!(static NOTHINGS_DROPPED: Cell<usize> = const { Cell::new(0) });

/// An item without a size.
#[derive(Debug, PartialEq)]
pub(super) struct Nothing;

impl Drop for Nothing {
    fn drop(&mut self) {
        NOTHINGS_DROPPED.set(NOTHINGS_DROPPED.get() + 1);
    }
}

/// Items without a size are counted and dropped like any other.
pub fn carries_zero_sized_items<Q: Subject>() {
    let (count, before) = (scaled(5000), NOTHINGS_DROPPED.get());
    Q::with_pair(3, |producer, consumer| {
        producer.push(Nothing).unwrap();
        for _ in 0..count {
            producer.push(Nothing).unwrap();
            assert!(consumer.pop().is_some());
        }
    });
    assert_eq!(NOTHINGS_DROPPED.get() - before, count + 1);
}
