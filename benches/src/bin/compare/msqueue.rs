//! The rows of `ringway-msqueue`.

use ringway_bench_driver::Row;
use ringway_bench_harness::Shape;
use ringway_bench_harness::threads::cores;
use ringway_bench_harness::workload::{Churn, Contended, PushPop, Stream};
use ringway_benches::peers::mutex;
use ringway_benches::peers::unbounded::{Concurrent, Crossbeam};
use ringway_benches::ringway::msqueue::{EpochList, EpochSegment, List, Segment};

use crate::lineup::{Lineup, lineup};
use crate::sweeps;

lineup! {
    Segments = "msqueue/segment": Segment, [Crossbeam, Concurrent], beside [EpochSegment, mutex::Unbounded];
    Lists = "msqueue/list": List, [Crossbeam, Concurrent], beside [EpochList, mutex::Unbounded];
    Sweep = "msqueue/segment": Segment, [Crossbeam, Concurrent];
    Costs = "msqueue": Segment, [Crossbeam, Concurrent], beside [EpochSegment, List, EpochList, mutex::Unbounded];
    SegmentReclamation = "msqueue/segment": Segment, [EpochSegment];
    ListReclamation = "msqueue/list": List, [EpochList];
}

pub fn rows() -> Vec<Row> {
    let [one, four] = [1, 4].map(|threads| Stream::new(Shape::new(threads, threads)));
    let mut rows = vec![
        Segments::target("1p1c", 1.4, one),
        Segments::target("4p4c", 1.0, four),
        Lists::target("1p1c", None, one),
        Lists::target("4p4c", None, four),
    ];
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
