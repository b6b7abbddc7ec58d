//! The queue that lives in a `static`.

use std::cell::Cell;
use std::rc::Rc;
use std::{mem, thread};

use ringway_spsc::{StaticConsumer, StaticProducer, StaticQueue};
use ringway_testkit::heap::Meter;
use ringway_testkit::suite::Opaque;
use ringway_testkit::{Ledger, watchdog};
use static_assertions::{assert_impl_all, assert_not_impl_any, const_assert};

assert_impl_all!(StaticQueue<Cell<u8>, 1>: Send, Sync);
assert_not_impl_any!(StaticQueue<Rc<u8>, 1>: Send, Sync);
assert_not_impl_any!(StaticProducer<'static, Rc<u8>>: Send, Sync, Clone);
assert_not_impl_any!(StaticConsumer<'static, Cell<u8>>: Sync, Clone);
const_assert!(size_of::<StaticQueue<u64, 1000>>() <= 8 * 1000 + 1024);

#[test]
fn of_several_threads_one_gets_to_split() {
    static QUEUE: StaticQueue<u8, 2> = StaticQueue::new();

    let splits = watchdog(|| {
        [(); 4].map(|()| thread::spawn(|| QUEUE.split())).map(|thread| thread.join().unwrap())
    });
    let mut splits: Vec<_> = splits.into_iter().flatten().collect();
    let [(producer, consumer)] = &mut splits[..] else { panic!("{} splits", splits.len()) };
    producer.push(7).unwrap();
    assert_eq!(consumer.pop(), Some(7));
    drop(splits);
    assert!(QUEUE.split().is_none());
}

#[test]
fn it_never_allocates_and_notices_a_lost_end() {
    let meter = Meter::start();
    let queue = StaticQueue::<u8, 2>::default();
    let (producer, consumer) = queue.split().unwrap();
    assert!(!consumer.is_abandoned());
    drop(producer);
    assert!(consumer.is_abandoned());
    assert_eq!(meter.allocations(), 0);
}

#[test]
fn forgotten_ends_leave_the_items_to_the_queue() {
    let ledger = Ledger::new();
    let queue = StaticQueue::<_, 3>::new();
    let (mut producer, mut consumer) = queue.split().unwrap();
    (0..3).for_each(|_| producer.push(ledger.item()).unwrap());
    consumer.pop().unwrap();
    mem::forget((producer, consumer));
    drop(queue);
    ledger.assert_all_dropped_once();
}

#[test]
fn debug_needs_nothing_of_the_item() {
    let queue = StaticQueue::<Opaque, 3>::new();
    assert_eq!(format!("{queue:?}"), "StaticQueue { capacity: 3, .. }");
}
