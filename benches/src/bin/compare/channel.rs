//! The rows of the channels between threads.

use std::time::Duration;

use ringway_bench_driver::Row;
use ringway_bench_harness::Shape;
use ringway_bench_harness::workload::{
    BusyRequest, BusyTimeout, EventLoop, Make, Paced, RoundTrip, Stream, Trickle,
};
use ringway_benches::peers::channel::*;
use ringway_benches::peers::unbounded::Crossbeam as SegQueue;
use ringway_benches::ringway::channel as ringway;

use crate::lineup::{Lineup, lineup};
use crate::ordinary::{self, NEAR_PEER};
use crate::sweeps;

lineup! {
    Spsc = "channel/spsc": ringway::Spsc, [Crossbeam, CrossfireSpsc, Kanal, Flume, Std];
    Mpsc = "channel/mpsc": ringway::Mpsc, [Crossbeam, CrossfireMpsc, Kanal, Flume, Std];
    // std's receiver cannot be shared.
    Mpmc = "channel/mpmc": ringway::Mpmc, [Crossbeam, CrossfireMpmc, Kanal, Flume];
    UnboundedMpsc = "channel/unbounded": ringway::UnboundedMpsc,
        [UnboundedCrossbeam, UnboundedCrossfireMpsc, UnboundedKanal, UnboundedFlume, UnboundedStd];
    UnboundedMpmc = "channel/unbounded": ringway::UnboundedMpmc,
        [UnboundedCrossbeam, UnboundedCrossfireMpmc, UnboundedKanal, UnboundedFlume];
}

lineup! {
    MakeMpsc = "channel/mpsc": ringway::Mpsc, [Std, Crossbeam];
    MakeMpmc = "channel/mpmc": ringway::Mpmc, [Std, Crossbeam];
    MakeBlocks = "channel/mpsc/unbounded": ringway::UnboundedMpsc, [UnboundedStd, UnboundedCrossbeam];
    MakeSegments = "channel/msqueue": ringway::UnboundedMpmc, [UnboundedStd, UnboundedCrossbeam];
    BlockMemory = "channel/mpsc/unbounded": ringway::UnboundedMpsc, [], beside [SegQueue, UnboundedStd];
    SegmentMemory = "channel/msqueue": ringway::UnboundedMpmc, [], beside [SegQueue, UnboundedStd];
    AgainstStd = "channel/mpsc": ringway::Mpsc, [Std];
    RoomyMpsc = "channel/mpsc": ringway::Mpsc, [Crossbeam];
    RingBacklog = "channel/mpmc": ringway::Mpmc, [Kanal];
    SegmentBacklog = "channel/msqueue": ringway::UnboundedMpmc, [UnboundedKanal];
}

/// Gaps so long that a receiver which ever sleeps is asleep when the item comes.
const SLEEPY: Paced = Paced { burst: 1, gap: Duration::from_micros(500), items: 200 };

pub fn rows() -> Vec<Row> {
    let [fan_in, mesh] = [Shape::new(4, 1), Shape::new(4, 4)];
    let mut rows = vec![
        Spsc::target("1p1c", 1.5, Stream::new(Shape::PAIR)),
        Mpsc::target("4p1c", 1.2, Stream::new(fan_in)),
        Mpmc::target("4p4c", 1.2, Stream::new(mesh)),
        UnboundedMpsc::target("4p1c", None, Stream::new(fan_in)),
        UnboundedMpmc::target("4p4c", None, Stream::new(mesh)),
        Spsc::row("wake", "asleep", SLEEPY),
        Mpmc::row("wake", "asleep", SLEEPY),
        Spsc::row("wake", "round-trip", RoundTrip),
        Mpmc::row("wake", "round-trip", RoundTrip),
    ];
    rows.extend(ordinary_use());
    rows.extend(sweeps::threads::<Mpmc>());
    rows.extend(sweeps::capacity::<Spsc>());
    rows
}

fn ordinary_use() -> Vec<Row> {
    let stream = |senders, slots| Stream::new(Shape::new(senders, 1).with_capacity(slots));
    let micros = Duration::from_micros;
    let mut rows = vec![
        Mpsc::ordinary("event-loop", 1.0, EventLoop),
        Mpmc::ordinary("event-loop", 1.0, EventLoop),
        MakeMpsc::ordinary("make", 1.0, Make(1)),
        MakeMpmc::ordinary("make", 1.0, Make(1)),
        MakeBlocks::ordinary("make", 1.0, Make(1)),
        MakeSegments::ordinary("make", 1.0, Make(1)),
        Mpsc::ordinary("request-reply", 1.2, RoundTrip),
        Mpsc::ordinary("capacity-1/1p1c", 1.0, stream(1, 1)),
        Mpsc::ordinary("capacity-1/4p1c", 0.8, stream(4, 1)),
        Mpsc::ordinary("capacity-8/1p1c", 1.5, stream(1, 8)),
        Mpsc::ordinary("capacity-8/4p1c", 1.0, stream(4, 8)),
        AgainstStd::ordinary("busy/request", NEAR_PEER, BusyRequest(micros(20))),
        AgainstStd::ordinary("busy/timeout", NEAR_PEER, BusyTimeout(micros(100))),
        AgainstStd::ordinary("cpu/50us", NEAR_PEER, Trickle(micros(50))),
        AgainstStd::ordinary("cpu/1ms", NEAR_PEER, Trickle(micros(1000))),
    ];
    rows.extend(ordinary::roomy::<RoomyMpsc>());
    rows.extend(ordinary::backlogs::<RingBacklog, SegmentBacklog>());
    rows.extend(ordinary::memory::<BlockMemory>());
    rows.extend(ordinary::memory::<SegmentMemory>());
    rows
}
