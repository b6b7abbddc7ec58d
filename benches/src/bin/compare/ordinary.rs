//! The rows of ordinary use that several families share.

use ringway_bench_driver::{Entry, Row};
use ringway_bench_harness::workload::{Emptied, EventLoop, MakeOnce, PushPop};

use crate::lineup::Lineup;

/// A bounded queue on one thread, with a target for each of the two loops, and making a large one.
pub fn bounded<L: Lineup>(push_pop: f64, event_loop: f64) -> [Row; 3] {
    [
        L::ordinary("push-pop", push_pop, PushPop(1)),
        L::ordinary("event-loop", event_loop, EventLoop),
        // In a used process, the allocator may hand out pages that are already mapped.
        L::ordinary("make-million", None, MakeOnce(1_000_000)).isolated(),
    ]
}

/// The memory of an empty unbounded queue, held against a limit. `L` should have no peers.
pub fn memory<L: Lineup>() -> [Row; 2] {
    [("new", 0), ("drained", 100_000)].map(|(case, burst)| {
        let mut entries = L::entries(Emptied(burst));
        entries.insert(1, Entry::limit("4 KiB limit", Emptied::HELD, 4096.0));
        // In a used process, freeing what earlier runs retired would hide what this one holds.
        Row::ordinary(&format!("{}/memory-{case}", L::NAME), 1.0, entries).unrivalled().isolated()
    })
}
