//! The rows of `ringway-mpsc`.

use ringway_bench_driver::Row;
use ringway_bench_harness::Shape;
use ringway_bench_harness::item::Wide;
use ringway_bench_harness::workload::{EventLoop, Stream};
use ringway_benches::peers::bounded::{Concurrent, Crossbeam, Crossfire, GilMpsc, Nexus, Thingbuf};
use ringway_benches::peers::intrusive::Cordyceps;
use ringway_benches::peers::unbounded;
use ringway_benches::ringway::mpsc::{Exact, Intrusive, Linked, Try, Unbounded};

use crate::lineup::{Lineup, lineup};
use crate::{ordinary, sweeps};

lineup! {
    TryCalls = "mpsc/try": Try, [Nexus, GilMpsc, Crossfire, Crossbeam, Concurrent, Thingbuf], beside [Exact];
    // concurrent-queue and thingbuf share ArrayQueue's design, and are swept with the MPMC queue.
    Sweep = "mpsc/try": Try, [Nexus, GilMpsc, Crossfire, Crossbeam], beside [Exact];
    Blocks = "mpsc/unbounded": Unbounded, [unbounded::Crossbeam, unbounded::Concurrent, unbounded::Std];
    LinkedNodes = "mpsc/linked": Linked, [Cordyceps];
    IntrusiveNodes = "mpsc/intrusive": Intrusive, [Cordyceps];
}

lineup! {
    Ordinary = "mpsc": Exact, [Nexus, GilMpsc], beside [Try];
    OrdinaryBlocks = "mpsc/unbounded": Unbounded, [unbounded::Crossbeam];
    Memory = "mpsc/unbounded": Unbounded, [], beside [unbounded::Crossbeam, unbounded::Std];
}

pub fn rows() -> Vec<Row> {
    let [one, four] = [1, 4].map(|producers| Stream::new(Shape::new(producers, 1)));
    let mut rows = vec![
        TryCalls::target("1p1c", 1.5, one),
        TryCalls::target("4p1c", 1.1, four),
        TryCalls::target("4p1c/64-bytes", 1.0, Stream::<Wide<8>>::of(Shape::new(4, 1))),
        Blocks::target("1p1c", 1.5, one),
        Blocks::target("4p1c", 1.2, four),
        LinkedNodes::target("1p1c", 1.0, one),
        LinkedNodes::target("4p1c", 1.0, four),
        IntrusiveNodes::target("1p1c", 1.0, one),
        IntrusiveNodes::target("4p1c", 1.0, four),
    ];
    rows.extend(ordinary_use());
    rows.extend(sweeps::producers::<Sweep>());
    rows.extend(sweeps::producers::<Blocks>());
    rows.extend(sweeps::capacity::<Sweep>());
    rows.extend(sweeps::loads::<Sweep>());
    rows.extend(sweeps::loads::<Blocks>());
    rows.extend(sweeps::latency::<Sweep>());
    rows.extend(sweeps::latency::<Blocks>());
    rows.extend(sweeps::bounded_costs::<Sweep>());
    rows.extend(sweeps::unbounded_costs::<Blocks>());
    rows.extend(sweeps::unbounded_costs::<LinkedNodes>());
    rows.extend(sweeps::scaling::<Exact>("mpsc/bounded"));
    rows.extend(sweeps::scaling::<Unbounded>("mpsc/unbounded"));
    rows.extend(sweeps::scaling::<Linked>("mpsc/linked"));
    rows.push(sweeps::batching::<Exact>("mpsc"));
    rows
}

fn ordinary_use() -> Vec<Row> {
    let mut rows = Vec::from(ordinary::bounded::<Ordinary>(1.0, 0.9));
    rows.push(OrdinaryBlocks::ordinary("event-loop", 1.5, EventLoop));
    rows.extend(ordinary::memory::<Memory>());
    rows
}
