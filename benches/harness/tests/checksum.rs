//! Every workload accepts a sound queue, and rejects one that changes an item.

use std::sync::mpsc::TrySendError::{Disconnected, Full};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::Result;
use ringway_bench_harness::allocator::Metered;
use ringway_bench_harness::threads::cores;
use ringway_bench_harness::workload::*;
use ringway_bench_harness::{Contender, Sample, Shape, Workload, contender, watchdog};

#[global_allocator]
static ALLOCATOR: Metered = Metered;

contender! {
    Sound = "sound", (SyncSender<T>, Arc<Mutex<Receiver<T>>>),
    open: |shape| {
        let (tx, rx) = sync_channel(shape.capacity);
        shape.mpmc((tx, Arc::new(Mutex::new(rx))))
    },
    push: |tx, item| tx.try_send(item).map_err(|(Full(item) | Disconnected(item))| item),
    pop: |rx| rx.lock().unwrap().try_recv().ok(),
}

contender! {
    Corrupting = "corrupting", (SyncSender<T>, Arc<Mutex<Receiver<T>>>),
    open: |shape| Sound::open(shape),
    push: |tx, item| Sound::push(tx, item),
    pop: |rx| Sound::pop(rx).map(|item: T| T::new(item.value() + 1)),
}

fn check(workload: impl Workload) {
    fn run<C: Contender>(workload: impl Workload) -> Result<Sample> {
        // Odd, so that it divides evenly among neither threads nor slices.
        watchdog::watch(C::NAME, || workload.run::<C>(131))
    }
    assert!(!run::<Sound>(workload).unwrap().figures.is_empty());
    let error = run::<Corrupting>(workload).unwrap_err();
    assert!(error.to_string().contains("wrong checksum"), "{error}");
}

/// One test, since the workloads pin their threads and share the allocator's counters.
#[test]
fn a_changed_item_fails_every_workload() {
    if cores() < 2 {
        return eprintln!("skipped: the workloads need two cores");
    }
    check(Stream::new(Shape::new(3, 2)));
    check(Slices(Shape::PAIR));
    check(PushPop(2));
    check(RoundTrip);
    check(Paced { burst: 4, gap: Duration::ZERO, items: 131 });
    check(Contended(2));
    check(Misses { bounded: true });
    check(Burst(256));
    check(Churn(2));
    check(MoreItems(Shape::PAIR));
    check(LongerBacklog(10));
    check(Apart(256));
    check(EventLoop);
    check(Roomy(Shape::PAIR));
    check(Backlog(131));
    check(Make(1));
    check(MakeOnce(64));
    check(Emptied(131));
    check(AmongIdle(3));
    check(Trickle(Duration::from_micros(1)));
    check(BusyRequest(Duration::ZERO));
    check(BusyTimeout(Duration::from_micros(1)));
}
