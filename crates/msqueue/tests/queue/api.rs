//! What the four queues have beyond the shared suite.

macro_rules! test_queue {
    ($module:ident: $($path:ident)::+) => {
        mod $module {
            use std::cell::Cell;
            use std::rc::Rc;
            use std::thread;

            use ringway_msqueue::$($path)::+ as Queue;
            use ringway_testkit::Ledger;
            use ringway_testkit::heap::Meter;
            use ringway_testkit::suite::items::five_with_a_panic;
            use ringway_testkit::suite::{Opaque, panic_message, run, run_alone, scaled};
            use static_assertions::{assert_impl_all, assert_not_impl_any};

            assert_impl_all!(Queue<Cell<u8>>: Send, Sync, Default);
            assert_not_impl_any!(Queue<Rc<u8>>: Send, Sync);

            #[test]
            fn into_iter_gives_the_items_in_order_and_drops_the_rest() {
                run(|| {
                    let (ledger, queue, count) = (Ledger::new(), Queue::new(), scaled(5000));
                    (0..count).for_each(|_| queue.push(ledger.item()));
                    queue.push_batch(&mut five_with_a_panic(&ledger));
                    let mut items = queue.into_iter();
                    assert!(items.by_ref().take(count).map(|item| item.id()).eq(0..count));
                    assert_eq!(items.len(), 5);
                    assert!(panic_message(|| drop(items)).contains("panics when dropped"));
                    ledger.assert_all_dropped_once();
                });
            }

            #[test]
            fn one_thread_may_alternate_between_queues() {
                run(|| {
                    let (first, second) = (Queue::new(), Queue::new());
                    for item in 0..scaled(5000) {
                        first.push(item);
                        second.push(first.pop().unwrap().to_string());
                        assert_eq!(second.pop(), Some(item.to_string()));
                    }
                });
            }

            #[test]
            fn an_item_may_use_a_queue_while_it_is_dropped() {
                struct Report<'a>(&'a Queue<usize>);

                impl Drop for Report<'_> {
                    fn drop(&mut self) {
                        self.0.push(self.0.pop().unwrap_or(0) + 1);
                    }
                }

                run(|| {
                    let (drops, count) = (Queue::new(), scaled(5000));
                    let queue = Queue::new();
                    (0..count).for_each(|_| queue.push(Report(&drops)));
                    drop(queue);
                    assert_eq!(drops.pop(), Some(count));
                });
            }

            #[test]
            fn a_static_queue_takes_racing_first_pushes() {
                static QUEUE: Queue<usize> = Queue::new();

                run(|| {
                    let pushers = [1, 2, 4].map(|item| thread::spawn(move || QUEUE.push(item)));
                    pushers.into_iter().for_each(|pusher| pusher.join().unwrap());
                    assert_eq!(QUEUE.len(), 3);
                    assert_eq!(std::iter::from_fn(|| QUEUE.pop()).sum::<usize>(), 7);
                });
            }

            #[test]
            fn only_the_first_push_makes_the_first_node() {
                run_alone(|| {
                    // The thread's own record is made here.
                    assert!(Queue::<u64>::new().is_empty());
                    let (meter, queue) = (Meter::start(), Queue::new());
                    assert_eq!((queue.pop(), queue.len(), queue.is_empty()), (None, 0, true));
                    assert_eq!(queue.pop_batch(&mut Vec::new(), 9), 0);
                    assert_eq!(queue.push_batch(&mut [].into()), 0);
                    assert_eq!(meter.allocations(), 0);
                    queue.push(7_u64);
                    assert!(meter.allocations() > 0 && meter.bytes() <= 1024);
                    assert_eq!(queue.pop(), Some(7));
                });
            }

            #[test]
            fn debug_needs_nothing_of_the_item() {
                run(|| assert!(format!("{:?}", Queue::<Opaque>::default()).contains("Queue")));
            }
        }
    };
}

test_queue!(hazard_list: Queue);
test_queue!(hazard_segments: SegmentQueue);
test_queue!(epoch_list: epoch::Queue);
test_queue!(epoch_segments: epoch::SegmentQueue);

#[test]
fn epoch_queues_run_no_other_librarys_destructors() {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    static HAS_RUN: AtomicBool = AtomicBool::new(false);

    ringway_testkit::suite::run(|| {
        let foreign = crossbeam_epoch::pin();
        foreign.defer(|| HAS_RUN.store(true, Relaxed));
        foreign.flush();
        drop(foreign);

        // Enough calls for a collector to advance its epoch several times.
        let queue = ringway_msqueue::epoch::Queue::new();
        for item in 0..500 {
            queue.push(item);
            assert_eq!(queue.pop(), Some(item));
        }
        assert!(!HAS_RUN.load(Relaxed));

        while !HAS_RUN.load(Relaxed) {
            crossbeam_epoch::pin().flush();
        }
    });
}
