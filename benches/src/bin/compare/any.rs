//! The rows of the general channel.

use std::time::Duration;

use ringway_bench_driver::Row;
use ringway_bench_harness::Shape;
use ringway_bench_harness::workload::{Roomy, Stream, Trickle};
use ringway_benches::any;
use ringway_benches::peers::general::*;

use crate::lineup::{Lineup, lineup};
use crate::ordinary::{self, NEAR_PEER};

lineup! {
    Bounded = "any": any::Bounded, [Crossbeam, Flume];
    Unbounded = "any/unbounded": any::Unbounded, [UnboundedCrossbeam, UnboundedFlume];
    Select = "any/select": any::Select, [any::CrossbeamSelect, any::FlumeSelect];
}

lineup! {
    AgainstCrossbeam = "any": any::Bounded, [Crossbeam];
    RingBacklog = "any": any::Bounded, [Kanal];
    SegmentBacklog = "any/unbounded": any::Unbounded, [UnboundedKanal];
    SelectReceive = "any/select": any::Select, [any::CrossbeamSelect];
    SelectBoth = "any/select/both": any::SelectBoth, [any::CrossbeamSelectBoth];
    Select64 = "any/select": any::Select64, [any::CrossbeamSelect64];
    Select5000 = "any/select": any::Select5000, [any::CrossbeamSelect5000];
}

pub fn rows() -> Vec<Row> {
    let [pair, fan_in, mesh] = [Shape::PAIR, Shape::new(4, 1), Shape::new(4, 4)];
    let roomy = |shape: Shape| Roomy(shape.with_capacity(1_000_000));
    let trickle = Trickle(Duration::from_millis(1));
    let mut rows = vec![
        Bounded::ordinary("capacity-1024/1p1c", 1.5, Stream::new(pair)),
        Bounded::ordinary("capacity-1024/4p4c", 1.5, Stream::new(mesh)),
        Unbounded::ordinary("1p1c", 1.2, Stream::new(pair)),
        Unbounded::ordinary("4p4c", 1.0, Stream::new(mesh)),
        Bounded::ordinary("capacity-0/1p1c", 1.0, Stream::new(pair.with_capacity(0))),
        Bounded::ordinary("capacity-0/4p4c", 1.0, Stream::new(mesh.with_capacity(0))),
        Select::ordinary("four-busy", 1.2, Stream::new(fan_in)),
        SelectReceive::ordinary("roomy", 1.1, roomy(fan_in)).isolated(),
        SelectBoth::ordinary("roomy", 1.0, roomy(mesh)).isolated(),
        SelectBoth::ordinary("capacity-1024", 1.0, Stream::new(mesh)),
        Select64::ordinary("idle-64", NEAR_PEER, trickle).isolated(),
        Select5000::ordinary("idle-5000", NEAR_PEER, trickle).isolated(),
    ];
    rows.extend(ordinary::roomy::<AgainstCrossbeam>());
    rows.extend(ordinary::backlogs::<RingBacklog, SegmentBacklog>());
    rows
}
