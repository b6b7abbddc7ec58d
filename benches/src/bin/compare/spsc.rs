//! The rows of `ringway-spsc`.

use ringway_bench_driver::{Distance, Row};
use ringway_bench_harness::Shape;
use ringway_bench_harness::item::Wide;
use ringway_bench_harness::workload::{Apart, RoundTrip, Slices, Stream};
use ringway_benches::peers::mutex;
use ringway_benches::peers::spsc::{Gil, Nexus, Ringbuf, Rtrb};
use ringway_benches::ringway::spsc::Ring;

use crate::lineup::{Lineup, lineup};
use crate::{ordinary, sweeps};

lineup! {
    Rings = "spsc": Ring, [Gil, Rtrb, Ringbuf, Nexus];
    SliceRings = "spsc": Ring, [Rtrb, Ringbuf];
    AgainstMutex = "spsc/mutex": Ring, [mutex::Bounded];
}

lineup! {
    Ordinary = "spsc": Ring, [Gil, Rtrb];
}

pub fn rows() -> Vec<Row> {
    let mut rows = vec![
        Rings::target("1p1c", 1.1, Stream::new(Shape::PAIR)),
        Ordinary::target("1p1c/32-bytes", 1.0, Stream::<Wide<4>>::of(Shape::PAIR)),
        Ordinary::target("1p1c/one-core", 1.0, Stream::new(Shape::PAIR)).only_at(Distance::OneCore),
        SliceRings::target("slices", 1.1, Slices(Shape::PAIR)),
        Rings::target("round-trip", 0.95, RoundTrip),
        AgainstMutex::target("1p1c", 10.0, Stream::new(Shape::PAIR)),
    ];
    rows.extend(ordinary_use());
    rows.extend(sweeps::capacity::<Rings>());
    rows.extend(sweeps::loads::<Rings>());
    rows.extend(sweeps::latency::<Rings>());
    rows.extend(sweeps::bounded_costs::<Rings>());
    rows.extend(sweeps::scaling::<Ring>("spsc"));
    rows.push(sweeps::batching::<Ring>("spsc"));
    rows
}

fn ordinary_use() -> Vec<Row> {
    let mut rows = Vec::from(ordinary::bounded::<Ordinary>(0.9, 0.9));
    rows.extend([
        // Freeing so large a ring would change how the allocator serves the other rows.
        Ordinary::ordinary("never-meet", 1.0, Apart(1 << 21)).isolated(),
        Ordinary::ordinary("capacity-2", 0.95, Stream::new(Shape::PAIR.with_capacity(2))),
    ]);
    rows
}
