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
fn each_split_mut_carries_on_where_the_last_left_off() {
    let (ledger, mut queue) = (Ledger::new(), StaticQueue::<_, 3>::new());
    let mut oldest = 0;
    // The ends are given up at every place in the ring, with it empty, part full and full.
    for popped in [0, 1, 3, 2, 1, 1, 3, 0, 2] {
        let (mut producer, mut consumer) = queue.split_mut();
        assert!(!producer.is_abandoned() && !consumer.is_abandoned());
        assert_eq!(consumer.len(), ledger.alive());
        (consumer.len()..3).for_each(|_| producer.push(ledger.item()).unwrap());
        assert!(producer.is_full());
        for _ in 0..popped {
            assert_eq!(consumer.pop().unwrap().id(), oldest);
            oldest += 1;
        }
    }
    drop(queue);
    ledger.assert_all_dropped_once();
}

#[test]
fn split_mut_works_before_and_after_split_and_forgotten_ends() {
    let mut queue = StaticQueue::<u8, 2>::new();
    queue.split_mut().0.push(1).unwrap();
    let (mut producer, consumer) = queue.split().unwrap();
    assert_eq!((producer.push(2), producer.push(3)), (Ok(()), Err(3)));
    mem::forget((producer, consumer));
    assert!(queue.split().is_none());

    let (mut producer, mut consumer) = queue.split_mut();
    assert_eq!(consumer.pop(), Some(1));
    watchdog(|| thread::scope(|scope| scope.spawn(move || producer.push(3)).join().unwrap()))
        .unwrap();
    assert!(consumer.iter().eq(&[2, 3]) && consumer.is_abandoned());
}

#[test]
fn debug_needs_nothing_of_the_item() {
    let queue = StaticQueue::<Opaque, 3>::new();
    assert_eq!(format!("{queue:?}"), "StaticQueue { capacity: 3, .. }");
}
