//! Reclamation by hazard pointers, in a process that has only ever had a few threads.
//!
//! How much garbage may gather depends on the most threads that have used the queues at one time, so
//! these tests have a binary of their own, and run one at a time.

#![cfg(not(loom))]

mod stopped;

use std::thread;

use ringway_msqueue::{Queue, SegmentQueue};
use ringway_testkit::adapters::{HazardList, HazardSegments, MsqueueChannel};
use ringway_testkit::heap::{self, Counting, Event, Meter};
use ringway_testkit::suite::memory::an_empty_queue_is_small;
use ringway_testkit::suite::{run_alone, scaled};

use self::stopped::{traffic, while_freeing};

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

#[test]
fn threads_stopped_in_dealloc_hold_up_no_call_and_no_free() {
    run_alone(|| assert!(while_freeing(8, || traffic(scaled(5000))) <= BOUNDED));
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

/// By then it is too late for the thread to have a local dropped.
#[test]
#[cfg(target_os = "linux")]
#[cfg_attr(miri, ignore = "needs the C library's own order of destructors")]
fn a_record_taken_in_a_c_key_destructor_is_reused() {
    use std::ffi::{c_int, c_uint, c_void};
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    unsafe extern "C" {
        safe fn pthread_key_create(key: &mut c_uint, drop: extern "C" fn(*mut c_void)) -> c_int;
        fn pthread_setspecific(key: c_uint, value: *const c_void) -> c_int;
    }

    const THREADS: usize = 100;
    static REUSES: AtomicUsize = AtomicUsize::new(0);

    extern "C" fn first_call(_: *mut c_void) {
        let meter = Meter::start();
        assert!(Queue::<u8>::new().is_empty());
        REUSES.fetch_add(usize::from(meter.allocations() == 0), Relaxed);
    }

    run_alone(|| {
        let mut key = 0;
        assert_eq!(pthread_key_create(&mut key, first_call), 0);
        // SAFETY: the key has been made, and its value is never read.
        let set_key = move || unsafe { pthread_setspecific(key, std::ptr::dangling()) };
        (0..THREADS).for_each(|_| assert_eq!(thread::spawn(set_key).join().unwrap(), 0));
        // The C library may hand out a few different stacks.
        assert!(REUSES.load(Relaxed) >= THREADS - 5, "{REUSES:?} threads reused a record");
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
