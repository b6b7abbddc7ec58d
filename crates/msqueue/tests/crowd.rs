//! What many other threads cost the hazard queues.
//!
//! Their records stay for the life of the process, so these tests have a binary of their own.

#![cfg(not(loom))]

mod stopped;

use std::sync::Barrier;
use std::thread;

use ringway_msqueue::Queue;
use ringway_testkit::Subject;
use ringway_testkit::adapters::{HazardList, HazardSegments};
use ringway_testkit::heap::{self, Counting, MIB, Meter};
use ringway_testkit::suite::run_alone;

use self::stopped::{traffic, while_freeing};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const THREADS: usize = 1000;
const ITEMS: usize = 40_000;

/// Passes items of `BYTES` through a queue. Returns how many scans that took, each of which reads every
/// thread's hazards, and the most bytes that were held.
fn cost<Q: Subject, const BYTES: usize>() -> (usize, isize) {
    let meter = Meter::start();
    Q::with_pair(1, |producer, consumer| {
        let (mut scans, mut most) = (0, 0);
        for _ in 0..ITEMS {
            assert!(producer.push([0_u8; BYTES]).is_ok());
            let before = meter.bytes();
            assert!(consumer.pop().is_some());
            scans += usize::from(meter.bytes() < before);
            most = most.max(before);
        }
        (scans, most)
    })
}

fn costs() -> [(usize, isize); 3] {
    [cost::<HazardList, 8>(), cost::<HazardSegments, 8>(), cost::<HazardSegments, 256>()]
}

#[test]
#[cfg_attr(miri, ignore = "needs a thousand threads")]
fn scans_read_under_one_threads_hazards_for_each_item() {
    let (queue, all) = (Queue::new(), Barrier::new(THREADS + 1));
    let idle = || {
        queue.push(0);
        all.wait();
        all.wait();
    };
    let mut measured = Vec::new();
    run_alone(|| {
        thread::scope(|scope| {
            let small = || thread::Builder::new().stack_size(256 << 10);
            let idlers: Vec<_> = (0..THREADS).map(|_| small().spawn_scoped(scope, idle)).collect();
            all.wait();
            measured.extend(costs());
            all.wait();
            idlers.into_iter().for_each(|idler| idler.unwrap().join().unwrap());
            measured.extend(costs());
        });
    });
    println!("scans and bytes for {ITEMS} items, beside them and after: {measured:?}");
    for (scans, bytes) in measured {
        assert!((1..ITEMS / THREADS).contains(&scans) && bytes <= MIB);
    }
}

/// Between them they would hold more nodes than haphazard lets a scan end with, if batches did not shrink.
#[test]
#[cfg_attr(miri, ignore = "needs a hundred threads")]
fn a_hundred_threads_stopped_in_dealloc_hold_up_no_call_and_no_free() {
    run_alone(|| {
        let (_, peak) = heap::peak_during(|| while_freeing(100, || traffic(ITEMS)));
        assert!(peak <= MIB, "{peak} bytes were held");
    });
}
