//! The rows of `ringway-mpmc`.

use ringway_bench_driver::Row;
use ringway_bench_harness::Shape;
use ringway_bench_harness::workload::{PushPop, RoundTrip, Slices, Stream};
use ringway_benches::peers::bounded::{Concurrent, Crossbeam, GilMpmc, Thingbuf};
use ringway_benches::peers::mutex;
use ringway_benches::ringway::mpmc::{Exact, LockFree, Try};

use crate::lineup::{Lineup, lineup};
use crate::{ordinary, sweeps};

lineup! {
    ExactCalls = "mpmc": Exact, [Crossbeam, Concurrent, Thingbuf];
    Turns = "mpmc": Exact, [Crossbeam, Concurrent];
    SliceCalls = "mpmc": Exact, [GilMpmc, Crossbeam];
    TryCalls = "mpmc/try": Try, [GilMpmc, Crossbeam, Concurrent, Thingbuf];
    TryTrips = "mpmc/try": Try, [GilMpmc, Crossbeam];
    AgainstMutex = "mpmc/mutex": Exact, [mutex::Bounded];
    LockFreeCalls = "mpmc/lock-free": LockFree, [Crossbeam, Concurrent, Thingbuf], beside [mutex::Bounded];
    Ordinary = "mpmc": Exact, [Crossbeam], beside [Try];
    // The sweeps hold exact calls against exact calls, and show the two that may give up beside them.
    Sweep = "mpmc": Exact, [Crossbeam, Concurrent, Thingbuf], beside [Try, GilMpmc];
    Costs = "mpmc": Exact, [Crossbeam, Concurrent, Thingbuf], beside [Try, GilMpmc, LockFree, mutex::Bounded];
}

pub fn rows() -> Vec<Row> {
    let [one, two, four] = [1, 2, 4].map(|threads| Stream::new(Shape::new(threads, threads)));
    let mut rows = vec![
        ExactCalls::target("1p1c", 2.0, one),
        ExactCalls::target("2p2c", 1.5, two),
        ExactCalls::target("4p4c", 1.5, four),
        Turns::target("push-pop", 1.3, PushPop(2)),
        SliceCalls::target("slices", 3.0, Slices(Shape::PAIR)),
        TryCalls::target("1p1c", 1.1, one),
        TryCalls::target("4p4c", 1.0, four),
        TryTrips::target("round-trip", 0.95, RoundTrip),
        AgainstMutex::target("1p1c", 3.0, one),
        AgainstMutex::target("4p4c", 5.0, four),
        LockFreeCalls::target("1p1c", 0.7, one),
        LockFreeCalls::target("4p4c", 0.5, four),
    ];
    rows.extend(ordinary::bounded::<Ordinary>(1.0, 1.0));
    rows.extend(sweeps::threads::<Sweep>());
    rows.extend(sweeps::capacity::<Sweep>());
    rows.extend(sweeps::loads::<Sweep>());
    rows.extend(sweeps::latency::<Costs>());
    rows.push(sweeps::contention::<Costs>());
    rows.extend(sweeps::bounded_costs::<Costs>());
    rows.extend(sweeps::scaling::<Exact>("mpmc"));
    rows.extend(sweeps::scaling::<LockFree>("mpmc/lock-free"));
    rows.push(sweeps::batching::<Exact>("mpmc"));
    rows
}
