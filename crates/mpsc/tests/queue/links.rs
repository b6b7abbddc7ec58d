//! The intrusive queue: its handles, and an item that is queued twice.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::{ptr, thread};

use ringway_mpsc::impl_linked;
use ringway_mpsc::intrusive::{Consumer, Link, Queue};
use ringway_primitives::pause::Backoff;
use ringway_testkit::heap::Meter;
use ringway_testkit::suite::{Opaque, scaled};
use ringway_testkit::{Ledger, watchdog};
use static_assertions::{assert_impl_all, assert_not_impl_any};

/// The link is not the first field, so its offset matters.
#[repr(C)]
struct Job<T> {
    value: T,
    link: Link,
}

impl_linked!([T] Job<T>, link);

const fn job<T>(value: T) -> Job<T> {
    Job { value, link: Link::new() }
}

assert_impl_all!(Queue<Box<Job<Cell<u8>>>>: Send, Sync);
assert_impl_all!(Consumer<'static, Box<Job<Cell<u8>>>>: Send);
assert_not_impl_any!(Consumer<'static, Box<Job<Cell<u8>>>>: Sync, Clone);
assert_not_impl_any!(Queue<Box<Job<Rc<u8>>>>: Send, Sync);
assert_not_impl_any!(Queue<Arc<Job<Cell<u8>>>>: Send, Sync);
assert_not_impl_any!(Queue<&'static Job<Cell<u8>>>: Send, Sync);

#[test]
fn a_box_comes_out_at_the_address_it_went_in() {
    let queue = Queue::new();
    let boxed = Box::new(job(7_u8));
    let address = ptr::from_ref(&*boxed);
    assert!(queue.push(boxed).is_ok());
    let mut consumer = queue.consumer().unwrap();
    assert_eq!(consumer.peek().map(|job| job.value), Some(7));
    assert!(ptr::eq(&*consumer.pop().unwrap(), address));
    assert!(consumer.peek().is_none());
}

#[test]
fn a_peeked_item_cannot_join_a_second_queue() {
    let owning = Queue::new();
    assert!(owning.push(Box::new(job(7))).is_ok());
    let mut consumer = owning.consumer().unwrap();
    assert!(Queue::new().push(consumer.peek().unwrap()).is_err());
    let popped = consumer.pop().unwrap();
    assert!(Queue::new().push(&*popped).is_ok());
}

#[test]
fn static_items_pass_through_a_static_queue_without_allocating() {
    static QUEUE: Queue<&Job<u64>> = Queue::new();
    static JOBS: [Job<u64>; 3] = [job(0), job(1), job(2)];

    let meter = Meter::start();
    let mut consumer = QUEUE.consumer().unwrap();
    for _ in 0..3 {
        assert!(JOBS.iter().all(|job| QUEUE.push(job).is_ok()));
        assert!(std::iter::from_fn(|| consumer.pop()).map(|job| job.value).eq(0..3));
    }
    assert_eq!(meter.allocations(), 0);
}

#[test]
fn a_queued_item_is_refused_by_every_queue_until_it_is_popped() {
    let item = Arc::new(job(()));
    let (first, second) = (Queue::new(), Queue::new());
    assert!(first.push(Arc::clone(&item)).is_ok());
    for queue in [&first, &second] {
        assert!(queue.push(Arc::clone(&item)).is_err_and(|back| Arc::ptr_eq(&back, &item)));
    }
    assert!(second.is_empty());
    assert_eq!(Arc::strong_count(&item), 2);

    let popped = first.consumer().unwrap().pop().unwrap();
    assert!(second.push(popped).is_ok() && first.is_empty());
}

#[test]
fn dropping_a_queue_frees_its_items_for_another() {
    let ledger = Ledger::new();
    let item = Arc::new(job(ledger.item()));
    for _ in 0..2 {
        assert!(Queue::new().push(Arc::clone(&item)).is_ok());
    }
    drop(item);
    ledger.assert_all_dropped_once();
}

#[test]
fn an_item_that_threads_race_to_queue_comes_out_once_for_each_win() {
    let (items, wins) = ([job(0), job(1)], scaled(200));
    let queue = Queue::new();
    let mut consumer = queue.consumer().unwrap();
    let mut popped = [0; 2];
    let race = || {
        for item in items.iter().cycle().take(2 * wins) {
            Backoff::until(|| queue.push(item).is_ok());
        }
    };
    watchdog(|| {
        thread::scope(|scope| {
            scope.spawn(race);
            scope.spawn(race);
            for _ in 0..4 * wins {
                Backoff::until(|| consumer.pop().map(|job| popped[job.value] += 1).is_some());
            }
        });
    });
    assert!(consumer.is_empty());
    assert_eq!(popped, [2 * wins; 2]);
}

#[test]
fn there_is_one_consumer_at_a_time_and_the_next_carries_on() {
    let mut items = [job(1), job(2)];
    let queue = Queue::default();
    assert!(items.iter_mut().all(|item| queue.push(item).is_ok()));
    for value in [1, 2] {
        let mut consumer = queue.consumer().unwrap();
        assert!(queue.consumer().is_none());
        assert_eq!(consumer.try_pop().map(|job| job.value), Some(value));
    }
}

#[test]
fn a_queue_may_move_while_it_holds_items() {
    let items = [job(0), job(1), job(2)];
    let queue = Queue::new();
    assert!(queue.push(&items[0]).is_ok() && queue.consumer().unwrap().pop().is_some());
    assert!(queue.push(&items[1]).is_ok());
    let moved = Box::new(queue);
    assert!(moved.push(&items[2]).is_ok());
    let mut consumer = moved.consumer().unwrap();
    assert!(std::iter::from_fn(|| consumer.pop()).map(|job| job.value).eq(1..3));
}

#[test]
fn debug_needs_nothing_of_the_item() {
    let queue = Queue::<Box<Job<Opaque>>>::new();
    assert!(format!("{queue:?}").starts_with("Queue"));
    assert!(format!("{:?}", queue.consumer().unwrap()).starts_with("Consumer"));
}
