//! What the three queues with a pair of ends have beyond the shared suite.

use ringway_testkit::suite::capacity::{
    refuses_impossible_capacities, refuses_what_no_memory_holds, reports_a_failed_allocation,
};

#[test]
fn a_bad_capacity_is_refused() {
    refuses_impossible_capacities(ringway_mpsc::bounded::<u64>, ringway_mpsc::try_bounded);
    refuses_impossible_capacities(ringway_mpsc::bounded::<()>, ringway_mpsc::try_bounded);
    refuses_what_no_memory_holds(ringway_mpsc::try_bounded::<()>);
    reports_a_failed_allocation(ringway_mpsc::try_bounded::<u64>);
}

macro_rules! test_ends {
    ($queue:ident($($capacity:literal)?)) => {
        mod $queue {
            use std::cell::Cell;
            use std::collections::VecDeque;
            use std::rc::Rc;
            use std::thread;

            use ringway_mpsc::$queue::{Consumer, Producer};
            use ringway_primitives::pause::Backoff;
            use ringway_testkit::suite::{Opaque, scaled};
            use ringway_testkit::{Ledger, watchdog};
            use static_assertions::{assert_impl_all, assert_not_impl_any};

            assert_impl_all!(Producer<Cell<u8>>: Send, Sync, Clone);
            assert_impl_all!(Consumer<Cell<u8>>: Send);
            assert_not_impl_any!(Consumer<Cell<u8>>: Sync, Clone);
            assert_not_impl_any!(Producer<Rc<u8>>: Send, Sync);
            assert_not_impl_any!(Consumer<Rc<u8>>: Send, Sync);

            fn ends<T>() -> (Producer<T>, Consumer<T>) {
                ringway_mpsc::$queue($($capacity)?)
            }

            fn push<T>(producer: &Producer<T>, item: T) {
                let mut items = VecDeque::from([item]);
                Backoff::until(|| producer.push_batch(&mut items) == 1 || producer.is_abandoned());
            }

            #[test]
            fn peek_shows_the_next_item_and_leaves_it() {
                let (producer, mut consumer) = ends();
                for item in 0..scaled(5000) {
                    assert_eq!(consumer.peek(), None);
                    push(&producer, item);
                    assert_eq!((consumer.peek(), consumer.peek()), (Some(&item), Some(&item)));
                    assert_eq!(consumer.pop(), Some(item));
                }
            }

            #[test]
            fn peek_agrees_with_pop_while_producers_race() {
                let (producer, mut consumer) = ends();
                let count = scaled(2000);
                let writers = [producer.clone(), producer].map(|producer| {
                    thread::spawn(move || (0..count).for_each(|item| push(&producer, Box::new(item))))
                });
                watchdog(|| {
                    for _ in 0..2 * count {
                        Backoff::until(|| consumer.peek().is_some());
                        assert_eq!(consumer.peek().cloned(), consumer.pop());
                    }
                    writers.into_iter().for_each(|writer| writer.join().unwrap());
                });
            }

            #[test]
            fn the_consumer_is_abandoned_when_the_last_producer_goes() {
                let (first, mut consumer) = ends();
                let second = first.clone();
                drop(first);
                assert!(!consumer.is_abandoned());
                push(&second, 1);
                drop(second);
                assert!(consumer.is_abandoned());
                assert_eq!((consumer.pop(), consumer.pop()), (Some(1), None));
            }

            #[test]
            fn an_abandoned_producer_drops_what_is_left() {
                let ledger = Ledger::new();
                let (producer, consumer) = ends();
                push(&producer, ledger.item());
                assert!(!producer.is_abandoned());
                drop(consumer);
                assert!(producer.is_abandoned());
                push(&producer, ledger.item());
                drop(producer);
                ledger.assert_all_dropped_once();
            }

            #[test]
            fn debug_needs_nothing_of_the_item() {
                let (producer, consumer) = ends::<Opaque>();
                assert!(format!("{producer:?}").starts_with("Producer {"));
                assert!(format!("{consumer:?}").starts_with("Consumer {"));
            }
        }
    };
}

test_ends!(bounded(100));
test_ends!(unbounded());
test_ends!(linked());
