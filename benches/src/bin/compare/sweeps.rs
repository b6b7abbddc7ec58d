//! The groups of rows that show whether a gain is general.

use std::time::Duration;

use ringway_bench_driver::{Entry, Role, Row};
use ringway_bench_harness::item::{Boxed, SlowToMake, SlowToUse, Wide};
use ringway_bench_harness::threads::cores;
use ringway_bench_harness::workload::{
    Burst, Contended, LongerBacklog, Misses, MoreItems, Paced, Slices, Stream,
};
use ringway_bench_harness::{Contender, Shape};

use crate::lineup::Lineup;

/// Threads on a side: a fixed few, and as many as fill this machine and overfill it.
fn thread_counts() -> Vec<usize> {
    let mut counts = vec![1, 2, 4, 24, cores().div_ceil(2), cores(), 2 * cores()];
    counts.sort_unstable();
    counts.dedup();
    counts
}

fn streams<L: Lineup>(shapes: impl Iterator<Item = Shape>) -> Vec<Row> {
    shapes.map(|shape| L::row("threads", shape, Stream::new(shape))).collect()
}

/// Ever more producers, and one consumer.
pub fn producers<L: Lineup>() -> Vec<Row> {
    streams::<L>(thread_counts().into_iter().map(|count| Shape::new(count, 1)))
}

/// Ever more threads on both sides, and then the two lopsided cases.
pub fn threads<L: Lineup>() -> Vec<Row> {
    let even = thread_counts().into_iter().map(|count| Shape::new(count, count));
    streams::<L>(even.chain([Shape::new(1, 4), Shape::new(4, 1)]))
}

/// From a ring with no slack to one larger than the nearest caches.
pub fn capacity<L: Lineup>() -> Vec<Row> {
    let row = |slots| L::row("capacity", slots, Stream::new(Shape::PAIR.with_capacity(slots)));
    [2, 16, 128, 1000, 8192, 65_536].map(row).into()
}

/// Large and boxed items, and one side slower than the other.
pub fn loads<L: Lineup>() -> Vec<Row> {
    vec![
        L::row("item", "64-bytes", Stream::<Wide<8>>::of(Shape::PAIR)),
        L::row("item", "256-bytes", Stream::<Wide<32>>::of(Shape::PAIR)),
        L::row("item", "boxed", Stream::<Boxed>::of(Shape::PAIR)),
        L::row("slow", "producer", Stream::<SlowToMake>::of(Shape::PAIR)),
        L::row("slow", "consumer", Stream::<SlowToUse>::of(Shape::PAIR)),
    ]
}

/// From push to pop, for lone items and for bursts.
pub fn latency<L: Lineup>() -> Vec<Row> {
    let paced = |burst, micros| Paced { burst, gap: Duration::from_micros(micros), items: 50_000 };
    vec![L::row("latency", "steady", paced(1, 1)), L::row("latency", "bursts", paced(16, 10))]
}

/// Single calls and fair shares, with a thread on every core.
pub fn contention<L: Lineup>() -> Row {
    L::row("contention", "push-pop", Contended(cores()))
}

/// Failing calls, and memory when full, of a bounded queue.
pub fn bounded_costs<L: Lineup>() -> Vec<Row> {
    vec![
        L::row("miss", "empty-full", Misses { bounded: true }),
        L::row("memory", "full", Burst(65_536)),
    ]
}

/// Failing calls, and memory under a burst, of an unbounded queue.
pub fn unbounded_costs<L: Lineup>() -> Vec<Row> {
    vec![
        L::row("miss", "empty", Misses { bounded: false }),
        L::row("memory", "burst", Burst(500_000)),
    ]
}

/// One queue with ten times the items, and with ten times the backlog.
pub fn scaling<C: Contender>(name: &str) -> Vec<Row> {
    let row = |case, entry| Row::new(format!("scaling/{name}/{case}"), vec![entry]);
    vec![
        row("items", Entry::new::<C>(Role::Subject, MoreItems(Shape::PAIR))),
        row("backlog", Entry::new::<C>(Role::Subject, LongerBacklog(10_000))),
    ]
}

/// One queue's slices against its own single calls.
pub fn batching<C: Contender>(name: &str) -> Row {
    let entries = vec![
        Entry::new::<C>(Role::Subject, Slices(Shape::PAIR)).named("with"),
        Entry::new::<C>(Role::Peer, Stream::new(Shape::PAIR)).named("without"),
    ];
    Row::new(format!("effect/{name}/1p1c/batching"), entries)
}
