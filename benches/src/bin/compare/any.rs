//! The rows of the general channel.

use ringway_bench_driver::Row;
use ringway_bench_harness::Shape;
use ringway_bench_harness::workload::Stream;
use ringway_benches::any;
use ringway_benches::peers::general::*;

use crate::lineup::{Lineup, lineup};

lineup! {
    Bounded = "any": any::Bounded, [Crossbeam, Flume];
    Unbounded = "any/unbounded": any::Unbounded, [UnboundedCrossbeam, UnboundedFlume];
    Select = "any/select": any::Select, [any::CrossbeamSelect, any::FlumeSelect];
}

pub fn rows() -> Vec<Row> {
    let [pair, mesh] = [Shape::PAIR, Shape::new(4, 4)];
    vec![
        Bounded::ordinary("capacity-1024/1p1c", 1.5, Stream::new(pair)),
        Bounded::ordinary("capacity-1024/4p4c", 1.5, Stream::new(mesh)),
        Unbounded::ordinary("1p1c", 1.2, Stream::new(pair)),
        Unbounded::ordinary("4p4c", 1.0, Stream::new(mesh)),
        Bounded::ordinary("capacity-0/1p1c", 1.0, Stream::new(pair.with_capacity(0))),
        Bounded::ordinary("capacity-0/4p4c", 1.0, Stream::new(mesh.with_capacity(0))),
        Select::ordinary("four-busy", 1.2, Stream::new(Shape::new(4, 1))),
    ]
}
