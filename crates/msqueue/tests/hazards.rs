//! Reclamation by hazard pointers, in a process that has only ever had a few threads.
//!
//! How much garbage may gather depends on the most threads that have used the queues at one time, so
//! these tests have a binary of their own, and run one at a time.

#![cfg(not(loom))]

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock};
use std::thread;

use ringway_msqueue::{Queue, SegmentQueue};
use ringway_primitives::pause::Backoff;
use ringway_testkit::adapters::{HazardList, HazardSegments, MsqueueChannel};
use ringway_testkit::heap::{self, Counting, Event, Meter};
use ringway_testkit::suite::memory::an_empty_queue_is_small;
use ringway_testkit::suite::{run_alone, scaled};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Far less than the traffic of any test here would take if nothing were freed.
const BOUNDED: isize = 16 * 1024;

#[test]
#[cfg_attr(miri, ignore = "needs segments of the real sizes")]
fn an_empty_queue_and_its_garbage_are_small() {
    run_alone(an_empty_queue_is_small::<HazardList>);
    run_alone(an_empty_queue_is_small::<HazardSegments>);
    run_alone(an_empty_queue_is_small::<MsqueueChannel>);
}

#[test]
#[cfg(ringway_steps)]
fn memory_is_freed_wherever_a_scan_is_frozen() {
    use ringway_testkit::steps::growth_while_reclaiming;

    run_alone(|| {
        let most =
            [growth_while_reclaiming::<HazardList>, growth_while_reclaiming::<HazardSegments>]
                .map(|growth| growth());
        println!("the most bytes held: {most:?}");
        assert!(most.iter().all(|&bytes| bytes <= BOUNDED));
    });
}

/// Passes `items` through a new queue, and returns the most bytes that it and the garbage came to.
fn traffic(items: usize) -> isize {
    let (meter, queue) = (Meter::start(), Queue::new());
    let passes = (0..items).map(|item| {
        queue.push(item);
        assert_eq!(queue.pop(), Some(item));
        meter.bytes()
    });
    passes.max().unwrap_or(0)
}

/// Runs `others` while `count` threads are each stopped inside a `dealloc` of a scan.
fn while_freeing<R>(count: usize, others: impl FnOnce() -> R) -> R {
    static GATE: RwLock<()> = RwLock::new(());
    static STOPPED: AtomicUsize = AtomicUsize::new(0);
    thread_local!(static HAS_STOPPED: Cell<bool> = const { Cell::new(false) });

    fn stop_once(event: Event) {
        if event == Event::Free && !HAS_STOPPED.replace(true) {
            STOPPED.fetch_add(1, Relaxed);
            drop(GATE.read());
        }
    }

    // Nothing but a scan frees memory in these calls.
    let victim = || {
        let queue = Queue::new();
        heap::with_hook(stop_once, || {
            while !HAS_STOPPED.get() {
                queue.push(0);
                queue.pop();
            }
        });
    };
    STOPPED.store(0, Relaxed);
    thread::scope(|scope| {
        let _shut = GATE.write().unwrap_or_else(PoisonError::into_inner);
        for started in 1..=count {
            scope.spawn(victim);
            Backoff::until(|| STOPPED.load(Relaxed) == started);
        }
        others()
    })
}

#[test]
fn two_threads_stopped_in_dealloc_hold_up_no_call_and_no_free() {
    run_alone(|| assert!(while_freeing(2, || traffic(scaled(5000))) <= BOUNDED));
}

#[test]
#[cfg_attr(miri, ignore = "needs thousands of items")]
fn three_hold_up_no_call_and_what_gathers_is_freed_afterwards() {
    run_alone(|| {
        let before = heap::process_bytes();
        assert!(while_freeing(3, || traffic(20_000)) > 16 * BOUNDED);
        traffic(100);
        assert!(heap::process_bytes() - before <= 8 * BOUNDED);
    });
}

#[test]
fn a_new_thread_takes_over_the_record_of_one_that_has_gone() {
    let first_call = || {
        let meter = Meter::start();
        assert!(Queue::<u8>::new().is_empty());
        meter.allocations()
    };
    run_alone(|| {
        let allocations = [(); 5].map(|()| thread::spawn(first_call).join().unwrap());
        assert_eq!(allocations[1..], [0; 4]);
    });
}

#[test]
#[cfg_attr(miri, ignore = "needs segments of the real sizes")]
fn an_idle_thread_keeps_one_segment_until_it_exits() {
    const SEGMENT: isize = 16 * 1024;
    run_alone(|| {
        let queue = SegmentQueue::new();
        let (has_pushed, may_exit) = (std::sync::Barrier::new(2), std::sync::Barrier::new(2));
        (0..2000_u64).for_each(|item| queue.push(item));
        thread::scope(|scope| {
            let idler = scope.spawn(|| {
                queue.push(0);
                has_pushed.wait();
                may_exit.wait();
            });
            has_pushed.wait();
            while queue.pop().is_some() {}
            traffic(100);
            let meter = Meter::start();
            may_exit.wait();
            idler.join().unwrap();
            traffic(100);
            assert!(
                (SEGMENT - 2048..SEGMENT + 4096).contains(&-meter.bytes()),
                "{}",
                meter.bytes()
            );
        });
    });
}

#[test]
fn the_allocator_may_use_a_queue_in_the_middle_of_a_call() {
    static LOG: Queue<Event> = Queue::new();

    run_alone(|| {
        let (queue, count) = (SegmentQueue::new(), scaled(1000));
        let mut items = Vec::new();
        let calls = || {
            (0..count).for_each(|item| queue.push(item));
            queue.pop_batch(&mut items, usize::MAX)
        };
        let log = |event| {
            LOG.push(event);
            LOG.push(event);
            LOG.pop();
        };
        assert_eq!(heap::with_hook(log, calls), count);
        assert!(items.into_iter().eq(0..count));
        assert!(std::iter::from_fn(|| LOG.pop()).count() > 0);
    });
}
