//! What a thousand other threads cost the hazard queues.
//!
//! Their records stay for the life of the process, so this test has a binary of its own.

#![cfg(not(loom))]

use std::sync::Barrier;
use std::thread;

use ringway_msqueue::Queue;
use ringway_testkit::adapters::{HazardList, HazardSegments};
use ringway_testkit::heap::{Counting, MIB, Meter};
use ringway_testkit::{Subject, watchdog};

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
    let (beside_them, after_them) = watchdog(|| {
        thread::scope(|scope| {
            let small = || thread::Builder::new().stack_size(256 << 10);
            let idlers: Vec<_> = (0..THREADS).map(|_| small().spawn_scoped(scope, idle)).collect();
            all.wait();
            let beside_them = costs();
            all.wait();
            idlers.into_iter().for_each(|idler| idler.unwrap().join().unwrap());
            (beside_them, costs())
        })
    });
    println!("scans and bytes for {ITEMS} items: {beside_them:?}, then {after_them:?}");
    for (scans, bytes) in beside_them.into_iter().chain(after_them) {
        assert!((1..ITEMS / THREADS).contains(&scans) && bytes <= MIB);
    }
}
