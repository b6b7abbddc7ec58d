//! The rows of the channels.

use std::time::Duration;

use ringway_bench_driver::{Entry, Role, Row};
use ringway_bench_harness::Shape;
use ringway_bench_harness::workload::{Paced, RoundTrip, Stream};
use ringway_benches::channel::{AsyncContender, stream};
use ringway_benches::peers::channel::*;
use ringway_benches::ringway::channel as ringway;

use crate::lineup::{Lineup, lineup};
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
        on_tokio::<ringway::AsyncSpsc, AsyncCrossfireSpsc>(Shape::PAIR),
        on_tokio::<ringway::AsyncMpsc, AsyncCrossfireMpsc>(fan_in),
        Spsc::row("wake", "asleep", SLEEPY),
        Mpmc::row("wake", "asleep", SLEEPY),
        Spsc::row("wake", "round-trip", RoundTrip),
        Mpmc::row("wake", "round-trip", RoundTrip),
    ];
    rows.extend(sweeps::threads::<Mpmc>());
    rows.extend(sweeps::capacity::<Spsc>());
    rows
}

fn on_tokio<Subject: AsyncContender, Crossfire: AsyncContender>(shape: Shape) -> Row {
    fn entry<C: AsyncContender>(role: Role, shape: Shape) -> Entry {
        Entry::watched(C::NAME, role, Box::new(move |items| stream(C::tasks(shape, items), items)))
    }
    let entries = vec![
        entry::<Subject>(Role::Subject, shape),
        entry::<AsyncTokio>(Role::Peer, shape),
        entry::<Crossfire>(Role::Peer, shape),
        entry::<AsyncKanal>(Role::Peer, shape),
        entry::<AsyncFlume>(Role::Peer, shape),
    ];
    Row::target(&format!("channel/async/{shape}"), 1.0, entries)
}
