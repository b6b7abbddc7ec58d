//! Who meets whom in each round, and the targets.

use ringway_bench_harness::Tally;
use ringway_benches::{peers, ringway};

use crate::calls::{four, push_pop};

/// One round, made by Ringway and then by each of its peers.
pub struct Row {
    pub name: String,
    /// The most that Ringway's count should be, over the leanest peer's.
    pub target: f64,
    pub entries: Vec<Entry>,
}

/// One contender in one row.
pub struct Entry {
    pub name: &'static str,
    /// Makes a queue, and puts it through a number of rounds.
    pub rounds: fn(u64) -> Tally,
}

impl Entry {
    pub fn new(name: &'static str, rounds: fn(u64) -> Tally) -> Self {
        Self { name, rounds }
    }

    /// The first word of its name.
    pub fn library(&self) -> &str {
        self.name.split(' ').next().unwrap_or_default()
    }
}

/// The rows `name/round`, for each round and its target. Ringway is the first of the contenders.
macro_rules! rows {
    ($name:literal, $contenders:tt, $($round:ident: $target:literal),+) => {
        [$(Row {
            name: format!("{}/{}", $name, stringify!($round).replace('_', "-")),
            target: $target,
            entries: rows!($round $contenders),
        }),+]
    };
    ($round:ident [$($contender:ty),+]) => {
        vec![$($round::<$contender>()),+]
    };
}

pub fn all() -> Vec<Row> {
    let mut all = Vec::new();
    #[cfg(feature = "spsc")]
    {
        use peers::spsc::{Gil, Rtrb};
        all.extend(rows!("spsc", [ringway::spsc::Ring, Gil, Rtrb], push_pop: 1.1, four: 1.1));
    }
    #[cfg(feature = "mpsc")]
    {
        use peers::{bounded::GilMpsc, unbounded::Crossbeam};
        use ringway::mpsc::{Try, Unbounded};
        all.extend(rows!("mpsc/try", [Try, GilMpsc], push_pop: 1.0, four: 1.0));
        all.extend(rows!("mpsc/unbounded", [Unbounded, Crossbeam], push_pop: 0.75, four: 0.75));
    }
    #[cfg(feature = "mpmc")]
    {
        use peers::bounded::Crossbeam;
        all.extend(rows!("mpmc", [ringway::mpmc::Exact, Crossbeam], push_pop: 0.8, four: 0.8));
    }
    #[cfg(feature = "msqueue")]
    {
        use {peers::unbounded::Crossbeam, ringway::msqueue::Segment};
        all.extend(rows!("msqueue/segment", [Segment, Crossbeam], push_pop: 1.15, four: 1.15));
    }
    #[cfg(feature = "channel")]
    {
        use peers::channel::{Chenal, Crossbeam, Kanal};
        use ringway::channel::{Mpmc, Mpsc};
        all.extend(
            rows!("channel/mpsc", [Mpsc, Chenal, Kanal, Crossbeam], push_pop: 1.1, four: 1.1),
        );
        all.extend(rows!("channel/mpmc", [Mpmc, Kanal, Crossbeam], push_pop: 0.95, four: 0.95));
    }
    #[cfg(feature = "tasks")]
    {
        use crate::polls::{eight_senders, ready, woken};
        use peers::tasks::{Chenal, Kanal, Tachyonix, Tokio};
        all.extend(rows!(
            "channel/tasks", [ringway::tasks::Mpsc, Chenal, Kanal, Tachyonix, Tokio],
            ready: 1.25, woken: 1.4, eight_senders: 2.0
        ));
    }
    #[cfg(feature = "any")]
    {
        use crate::calls::select;
        use peers::general::{Crossbeam, Kanal, UnboundedCrossbeam, UnboundedKanal};
        use ringway_benches::any::{Bounded, CrossbeamSelect, Select, Unbounded};
        all.extend(rows!("any/bounded", [Bounded, Kanal, Crossbeam], push_pop: 1.15, four: 1.15));
        all.extend(rows!(
            "any/unbounded", [Unbounded, UnboundedKanal, UnboundedCrossbeam],
            push_pop: 2.0, four: 2.0
        ));
        all.extend(rows!("any", [Select, CrossbeamSelect], select: 0.9));
    }
    #[cfg(all(feature = "any", feature = "tasks"))]
    {
        use crate::polls::{eight_senders, ready, woken};
        use peers::tasks::{Flume, Kanal};
        all.extend(rows!(
            "any/tasks", [ringway_benches::any::Tasks, Kanal, Flume],
            ready: 1.15, woken: 1.6, eight_senders: 2.4
        ));
    }
    #[cfg(feature = "tokio")]
    {
        use crate::polls::{eight_senders, ready, woken};
        use peers::tasks::{Tokio, UnboundedTokio};
        use ringway::tokio::{Bounded, Unbounded};
        all.extend(rows!("tokio", [Bounded, Tokio], ready: 1.0, woken: 1.0, eight_senders: 1.0));
        all.extend(rows!("tokio/unbounded", [Unbounded, UnboundedTokio], ready: 1.0, woken: 1.0));
    }
    all
}
