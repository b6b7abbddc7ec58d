//! Constructors, eviction, iteration and growth.

use std::cell::Cell;
use std::rc::Rc;
use std::thread;

use ringway_mpmc::{Iter, LockFreeQueue, Queue, StaticQueue};
use ringway_testkit::heap::{self, Meter};
use ringway_testkit::suite::capacity::{
    refuses_impossible_capacities, refuses_what_no_memory_holds, reports_a_failed_allocation,
};
use ringway_testkit::suite::items::five_with_a_panic;
use ringway_testkit::suite::{Opaque, panic_message, scaled};
use ringway_testkit::{Call, Counted, Ledger, Shape, Tag, Traffic, adapters, watchdog};
use static_assertions::{assert_impl_all, assert_not_impl_any, const_assert};

assert_impl_all!(Queue<Cell<u8>>: Send, Sync);
assert_impl_all!(StaticQueue<Cell<u8>, 1>: Send, Sync);
assert_impl_all!(LockFreeQueue<Cell<u8>>: Send, Sync);
assert_not_impl_any!(Queue<Rc<u8>>: Send, Sync);
assert_not_impl_any!(StaticQueue<Rc<u8>, 1>: Send, Sync);
assert_not_impl_any!(LockFreeQueue<Rc<u8>>: Send, Sync);
assert_not_impl_any!(Iter<'static, Cell<u8>>: Send, Sync);
const_assert!(size_of::<StaticQueue<u64, 1000>>() <= 64 * 1000 + 1024);

#[test]
fn a_bad_capacity_is_refused() {
    refuses_impossible_capacities(Queue::<u64>::new, Queue::try_new);
    refuses_impossible_capacities(Queue::<()>::at_least, Queue::try_new);
    refuses_what_no_memory_holds(Queue::<()>::try_new);
    reports_a_failed_allocation(Queue::<u64>::try_new);
}

#[test]
fn a_bad_lock_free_capacity_is_refused() {
    refuses_impossible_capacities(LockFreeQueue::<u64>::new, LockFreeQueue::try_new);
    refuses_impossible_capacities(LockFreeQueue::<()>::new, LockFreeQueue::try_new);
    refuses_what_no_memory_holds(LockFreeQueue::<()>::try_new);
    reports_a_failed_allocation(LockFreeQueue::<u64>::try_new);
}

#[test]
fn at_least_rounds_up_to_a_power_of_two() {
    let capacities = [1, 2, 3, 1000, 1024].map(|asked| Queue::<u8>::at_least(asked).capacity());
    assert_eq!(capacities, [1, 2, 4, 1024, 1024]);
}

#[test]
fn force_push_hands_back_the_oldest_item() {
    for capacity in [1, 3, 4] {
        let ledger = Ledger::new();
        let queue = Queue::new(capacity);
        for id in 0..4 * capacity {
            let evicted = queue.force_push(ledger.item()).map(|item| item.id());
            assert_eq!(evicted, id.checked_sub(capacity));
        }
        drop(queue);
        ledger.assert_all_dropped_once();
    }
}

#[test]
fn racing_evictions_lose_and_repeat_nothing() {
    for capacity in [1, 3] {
        let shape = Shape { capacity, producers: 3, consumers: 1 };
        let calls = vec![Call::ForcePush, Call::Pop];
        let traffic = Traffic { shape, items: scaled(1000), calls, shift: usize::MAX, seed: 0 };
        watchdog(|| traffic.run::<adapters::Mpmc, Box<Tag>>()).unwrap();
    }
}

#[test]
fn iter_runs_both_ways_wherever_the_ring_stands() {
    let (mut heap, mut inline) = (Queue::new(3), StaticQueue::<_, 3>::new());
    assert_eq!((heap.iter().next(), inline.iter().next_back()), (None, None));
    for newest in 0..9_usize {
        let _ = (heap.force_push(newest), inline.force_push(newest));
        let expected = newest.saturating_sub(2)..newest + 1;
        assert!(heap.iter().copied().eq(expected.clone()));
        assert!(inline.iter().rev().copied().eq(expected.clone().rev()));
        let mut both = heap.iter();
        assert_eq!((both.next_back(), both.len()), (Some(&newest), expected.len() - 1));
    }
}

#[test]
fn grow_keeps_the_order_and_never_shrinks() {
    let ledger = Ledger::new();
    let mut queue = Queue::new(3);
    (0..5).for_each(|_| drop(queue.force_push(ledger.item())));
    for (asked, capacity) in [(2, 3), (3, 3), (5, 5)] {
        queue.grow(asked).unwrap();
        assert_eq!((queue.capacity(), ledger.alive()), (capacity, 3));
    }
    while queue.push(ledger.item()).is_ok() {}
    assert!(queue.iter().map(Counted::id).eq(2..7));
    drop(queue);
    ledger.assert_all_dropped_once();
}

#[test]
fn a_failed_grow_changes_nothing() {
    let mut queue = Queue::new(2);
    queue.push(7).unwrap();
    assert!(queue.grow(usize::MAX).is_err());
    assert!(heap::refusing_over(4096, || queue.grow(5000)).is_err());
    assert_eq!((queue.capacity(), queue.pop()), (2, Some(7)));
}

#[test]
fn into_iter_gives_the_items_in_order_and_drops_the_rest() {
    fn check(ledger: &Ledger, mut items: impl ExactSizeIterator<Item = Counted>) {
        assert_eq!((items.next().unwrap().id(), items.next().unwrap().id()), (0, 1));
        assert_eq!(items.len(), 3);
        assert_eq!(panic_message(|| drop(items)), "item 2 panics when dropped");
        ledger.assert_all_dropped_once();
    }

    let (ledger, heap) = (Ledger::new(), Queue::new(5));
    heap.push_batch(&mut five_with_a_panic(&ledger));
    check(&ledger, heap.into_iter());

    let (ledger, inline) = (Ledger::new(), StaticQueue::<_, 5>::new());
    inline.push_batch(&mut five_with_a_panic(&ledger));
    check(&ledger, inline.into_iter());
}

#[test]
fn a_static_queue_serves_threads_without_allocating() {
    static QUEUE: StaticQueue<usize, 3> = StaticQueue::new();

    let push = |item| {
        let meter = Meter::start();
        QUEUE.push(item).unwrap();
        meter.allocations()
    };
    let allocations = watchdog(|| {
        [1, 2, 4].map(|item| thread::spawn(move || push(item))).map(|thread| thread.join().unwrap())
    });
    assert_eq!(allocations, [0; 3]);
    assert_eq!(std::iter::from_fn(|| QUEUE.pop()).sum::<usize>(), 7);
}

#[test]
fn debug_needs_nothing_of_the_item() {
    let heap = Queue::<Opaque>::new(3);
    let inline = StaticQueue::<Opaque, 3>::default();
    let lock_free = LockFreeQueue::<Opaque>::new(3);
    assert_eq!(format!("{heap:?}"), "Queue { len: 0, capacity: 3, .. }");
    assert_eq!(format!("{inline:?}"), "StaticQueue { len: 0, capacity: 3, .. }");
    assert_eq!(format!("{lock_free:?}"), "LockFreeQueue { len: 0, capacity: 3, .. }");
}
