//! The rows of `ringway-msqueue`.

use ringway_bench_driver::{Entry, Role, Row};
use ringway_bench_harness::threads::cores;
use ringway_bench_harness::workload::{AmongIdle, Churn, Contended, EventLoop, PushPop, Stream};
use ringway_bench_harness::{Contender, Shape};
use ringway_benches::peers::mutex;
use ringway_benches::peers::unbounded::{Concurrent, Crossbeam, Std};
use ringway_benches::ringway::msqueue::{EpochList, EpochSegment, List, Segment};

use crate::lineup::{Lineup, lineup};
use crate::{ordinary, sweeps};

lineup! {
    Segments = "msqueue/segment": Segment, [Crossbeam, Concurrent], beside [EpochSegment, mutex::Unbounded];
    Lists = "msqueue/list": List, [Crossbeam, Concurrent], beside [EpochList, mutex::Unbounded];
    Sweep = "msqueue/segment": Segment, [Crossbeam, Concurrent];
    Costs = "msqueue": Segment, [Crossbeam, Concurrent], beside [EpochSegment, List, EpochList, mutex::Unbounded];
    SegmentReclamation = "msqueue/segment": Segment, [EpochSegment];
    ListReclamation = "msqueue/list": List, [EpochList];
}

lineup! {
    Ordinary = "msqueue/segment": Segment, [Crossbeam];
    Memory = "msqueue/segment": Segment, [], beside [Crossbeam, Std];
}

pub fn rows() -> Vec<Row> {
    let [one, four] = [1, 4].map(|threads| Stream::new(Shape::new(threads, threads)));
    let mut rows = vec![
        Segments::target("1p1c", 1.4, one),
        Segments::target("4p4c", 1.0, four),
        Lists::target("1p1c", None, one),
        Lists::target("4p4c", None, four),
    ];
    rows.extend(ordinary_use());
    rows.extend(sweeps::threads::<Sweep>());
    rows.extend(sweeps::loads::<Sweep>());
    rows.extend(sweeps::latency::<Costs>());
    rows.push(sweeps::contention::<Costs>());
    rows.extend(sweeps::unbounded_costs::<Costs>());
    rows.extend(sweeps::scaling::<Segment>("msqueue/segment"));
    rows.extend(sweeps::scaling::<List>("msqueue/list"));
    rows.extend(reclamation::<SegmentReclamation>());
    rows.extend(reclamation::<ListReclamation>());
    rows
}

fn ordinary_use() -> Vec<Row> {
    let mut rows = vec![
        Ordinary::ordinary("event-loop", 1.0, EventLoop),
        idle_threads::<Segment>("segment"),
        idle_threads::<List>("list"),
    ];
    rows.extend(ordinary::memory::<Memory>());
    rows
}

/// A queue among idle threads against the same queue alone. Each thread leaves its hazard pointers
/// in the process for good, so every run gets a new one.
fn idle_threads<C: Contender>(name: &str) -> Row {
    let entries = vec![
        Entry::new::<C>(Role::Subject, AmongIdle(1000)).named("1000 idle threads"),
        Entry::new::<C>(Role::Peer, AmongIdle(0)).named("no idle threads"),
    ];
    Row::ordinary(&format!("msqueue/{name}/idle-threads"), None, entries).unrivalled().isolated()
}

/// Hazard pointers against epochs. With more threads than cores, some are always paused in a call,
/// which is what holds an epoch back.
fn reclamation<L: Lineup>() -> Vec<Row> {
    let crowd = 4 * cores();
    vec![
        L::row("reclamation", "1p1c", Stream::new(Shape::PAIR)),
        L::row("reclamation", "4p4c", Stream::new(Shape::new(4, 4))),
        L::row("reclamation", "push-pop", PushPop(cores())),
        L::row("reclamation", "tail", Contended(cores())),
        L::row("reclamation", "memory", Churn(cores())),
        L::row("reclamation", "memory-crowded", Churn(crowd)),
    ]
}
