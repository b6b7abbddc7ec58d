//! Making the two ends, looking through the consumer, and losing an end.

use std::cell::Cell;
use std::rc::Rc;

use ringway_spsc::{Consumer, Producer, ReadChunk, WriteChunk, bounded, try_bounded};
use ringway_testkit::suite::Opaque;
use ringway_testkit::suite::capacity::{
    refuses_impossible_capacities, refuses_what_no_memory_holds, reports_a_failed_allocation,
};
use ringway_testkit::{Ledger, watchdog};
use static_assertions::{assert_impl_all, assert_not_impl_any};

assert_impl_all!(Producer<Cell<u8>>: Send);
assert_impl_all!(Consumer<Cell<u8>>: Send);
assert_not_impl_any!(Producer<u8>: Clone);
assert_not_impl_any!(Consumer<u8>: Clone);
assert_not_impl_any!(Consumer<Cell<u8>>: Sync);
assert_not_impl_any!(ReadChunk<'static, Cell<u8>>: Sync);
assert_not_impl_any!(Producer<Rc<u8>>: Send, Sync);
assert_not_impl_any!(Consumer<Rc<u8>>: Send, Sync);
assert_not_impl_any!(WriteChunk<'static, Rc<u8>>: Send, Sync);
assert_not_impl_any!(ReadChunk<'static, Rc<u8>>: Send, Sync);

#[test]
fn a_bad_capacity_is_refused() {
    refuses_impossible_capacities(bounded::<u64>, try_bounded);
    refuses_impossible_capacities(bounded::<()>, try_bounded);
    refuses_what_no_memory_holds(try_bounded::<u8>);
    reports_a_failed_allocation(try_bounded::<u64>);
}

#[test]
fn items_without_a_size_get_the_largest_capacity_at_once() {
    watchdog(|| {
        let (mut producer, mut consumer) = bounded(usize::MAX >> 4);
        producer.push(()).unwrap();
        assert_eq!((consumer.pop(), consumer.capacity()), (Some(()), usize::MAX >> 4));
    });
}

#[test]
fn peek_shows_the_next_item_and_leaves_it() {
    let (mut producer, mut consumer) = bounded(2);
    for item in 0..5 {
        assert_eq!(consumer.peek(), None);
        producer.push(item).unwrap();
        assert_eq!((consumer.peek(), consumer.peek()), (Some(&item), Some(&item)));
        assert_eq!(consumer.pop(), Some(item));
    }
}

#[test]
fn peek_mut_changes_the_next_item_in_place() {
    let ledger = Ledger::new();
    let (mut producer, mut consumer) = bounded(3);
    for _ in 0..5 {
        assert!(consumer.peek_mut().is_none());
        let [first, second, replacement] = [(); 3].map(|()| ledger.item());
        let ids = [replacement.id(), second.id()];
        producer.push(first).unwrap();
        producer.push(second).unwrap();
        *consumer.peek_mut().unwrap() = replacement;
        assert_eq!((consumer.len(), ledger.alive()), (2, 2));
        assert_eq!([(); 2].map(|()| consumer.pop().unwrap().id()), ids);
    }
    ledger.assert_all_dropped_once();
}

#[test]
fn iter_runs_both_ways_wherever_the_ring_stands() {
    let (mut producer, mut consumer) = bounded(4);
    assert_eq!(producer.push_slice(&[0, 1, 2]), 3);
    for oldest in 0..9 {
        assert!(consumer.iter().copied().eq(oldest..oldest + 3));
        assert!(consumer.iter().rev().copied().eq((oldest..oldest + 3).rev()));
        let mut both = (&consumer).into_iter();
        assert_eq!((both.next_back(), both.len()), (Some(&(oldest + 2)), 2));
        assert_eq!((both.nth(1), both.next(), both.next_back()), (Some(&(oldest + 1)), None, None));
        producer.push(oldest + 3).unwrap();
        consumer.pop().unwrap();
    }
}

#[test]
fn clear_drops_everything_and_makes_room() {
    let ledger = Ledger::new();
    let (mut producer, mut consumer) = bounded(3);
    for count in [2, 3, 0, 3] {
        (0..count).for_each(|_| producer.push(ledger.item()).unwrap());
        assert_eq!(consumer.clear(), count);
        ledger.assert_all_dropped_once();
    }
}

#[test]
fn items_outlive_the_producer() {
    let (mut producer, mut consumer) = bounded(2);
    producer.push(1).unwrap();
    assert!(!consumer.is_abandoned());
    drop(producer);
    assert!(consumer.is_abandoned());
    assert_eq!((consumer.pop(), consumer.pop()), (Some(1), None));
}

#[test]
fn an_abandoned_producer_drops_what_is_left() {
    let ledger = Ledger::new();
    let (mut producer, consumer) = bounded(2);
    assert!(!producer.is_abandoned());
    drop(consumer);
    assert!(producer.is_abandoned());
    producer.push(ledger.item()).unwrap();
    drop(producer);
    ledger.assert_all_dropped_once();
}

#[test]
fn debug_needs_nothing_of_the_item() {
    let (mut producer, mut consumer) = bounded(3);
    assert!(producer.push(Opaque).is_ok());
    assert_eq!(format!("{producer:?}"), "Producer { len: 1, capacity: 3, .. }");
    assert_eq!(format!("{consumer:?}"), "Consumer { len: 1, capacity: 3, .. }");
    assert_eq!(format!("{:?}", producer.write_chunk(3)), "WriteChunk { len: 2, .. }");
    assert_eq!(format!("{:?}", consumer.read_chunk(3)), "ReadChunk { len: 1, .. }");
}
