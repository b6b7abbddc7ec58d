//! The rows of ordinary use that several families share.

use ringway_bench_driver::{Entry, Row};
use ringway_bench_harness::Shape;
use ringway_bench_harness::workload::{Backlog, Emptied, EventLoop, MakeOnce, PushPop, Roomy};

use crate::lineup::Lineup;

/// The target of a cost that may be 1.5 times the peer's.
pub const NEAR_PEER: f64 = 1.0 / 1.5;

/// A bounded queue on one thread, with a target for each of the two loops, and making a large one.
pub fn bounded<L: Lineup>(push_pop: f64, event_loop: f64) -> [Row; 3] {
    [
        L::ordinary("push-pop", push_pop, PushPop(1)),
        L::ordinary("event-loop", event_loop, EventLoop),
        // In a used process, the allocator may hand out pages that are already mapped.
        L::ordinary("make-million", None, MakeOnce(1_000_000)).isolated(),
    ]
}

/// One lap of a new channel with room for millions. Like the next, it needs pages that are new too.
pub fn roomy<L: Lineup>() -> [Row; 2] {
    [(1, 1.3), (4, 1.2)].map(|(senders, target)| {
        let shape = Shape::new(senders, 1).with_capacity(2_000_000);
        L::ordinary(&format!("roomy/{shape}"), target, Roomy(shape)).isolated()
    })
}

/// A million items into a new channel, and then out again.
pub fn backlogs<Bounded: Lineup, Unbounded: Lineup>() -> [Row; 2] {
    let million = Backlog(1_000_000);
    [Bounded::ordinary("backlog", 0.9, million), Unbounded::ordinary("backlog", 0.6, million)]
        .map(Row::isolated)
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
