//! Rounds of random traffic through every queue and channel, for as long as asked.

use std::any::type_name;
use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::Call::{self, *};
use crate::adapters::*;
use crate::heap::{MIB, process_bytes};
use crate::suite::memory::{drain, fill};
use crate::{CAPACITIES, Facts, Storage, Subject, Tag, Totals, Traffic, watchdog};

const MOST_THREADS: usize = 64;

/// What the process may hold between rounds: the reclamation libraries' records and last garbage.
const ALLOWANCE: isize = 4 * MIB;

/// The rounds of one subject so far.
struct Tally {
    name: &'static str,
    /// The capacity of every round, unless each draws its own.
    capacity: Option<usize>,
    round: fn(Option<usize>, &mut Rng, isize) -> Result<Totals, String>,
    rounds: u64,
    totals: Totals,
}

impl Tally {
    fn of<Q: Subject>() -> Self {
        let name = type_name::<Q>().rsplit("::").next().unwrap_or_default();
        Self { name, capacity: None, round: round::<Q>, rounds: 0, totals: Totals::default() }
    }
}

/// Gives every subject a round in turn until `duration` is over, and prints the totals.
///
/// [`heap::Counting`](crate::heap::Counting) must be the global allocator.
pub fn soak(duration: Duration, seed: u64) -> Result<(), String> {
    let mut tallies = [
        Tally::of::<Spsc>(),
        Tally::of::<StaticSpsc>(),
        Tally::of::<BoundedMpsc>(),
        Tally::of::<UnboundedMpsc>(),
        Tally::of::<LinkedMpsc>(),
        Tally::of::<IntrusiveMpsc>(),
        Tally::of::<Mpmc>(),
        Tally::of::<StaticMpmc>(),
        Tally::of::<LockFreeMpmc>(),
        Tally::of::<HazardList>(),
        Tally::of::<HazardSegments>(),
        Tally::of::<EpochList>(),
        Tally::of::<EpochSegments>(),
        Tally::of::<SpscChannel>(),
        Tally::of::<BoundedMpscChannel>(),
        Tally::of::<UnboundedMpscChannel>(),
        Tally::of::<MpmcChannel>(),
        Tally::of::<MsqueueChannel>(),
        Tally::of::<AnyRingChannel>(),
        Tally::of::<AnyMsqueueChannel>(),
        Tally::of::<SelectingBounded>(),
        Tally::of::<SelectingMsqueue>(),
        Tally { name: "SelectingRendezvous", capacity: Some(0), ..Tally::of::<SelectingBounded>() },
    ];
    let (mut rng, started, baseline) = (Rng::with_seed(seed), Instant::now(), process_bytes());
    let (mut most_held, mut minutes) = (0, 0);
    loop {
        for tally in &mut tallies {
            let totals = watchdog(|| (tally.round)(tally.capacity, &mut rng, baseline))
                .map_err(|failure| format!("{}, round {}: {failure}", tally.name, tally.rounds))?;
            tally.rounds += 1;
            tally.totals.items += totals.items;
            tally.totals.threads += totals.threads;
            most_held = most_held.max(process_bytes() - baseline);
        }
        if started.elapsed() >= duration {
            break;
        }
        if started.elapsed().as_secs() / 60 > minutes {
            minutes += 1;
            eprintln!("{minutes} min: {} rounds of each", tallies[0].rounds);
        }
    }
    print_totals(&tallies);
    println!("{:.0?}; at most {} KiB held between rounds", started.elapsed(), most_held / 1024);
    Ok(())
}

fn round<Q: Subject>(
    capacity: Option<usize>,
    rng: &mut Rng,
    baseline: isize,
) -> Result<Totals, String> {
    let traffic = random_traffic(Q::FACTS, capacity, rng);
    let result = if rng.bool() { traffic.run::<Q, Tag>() } else { traffic.run::<Q, Box<Tag>>() };
    let totals = result.map_err(|fault| format!("{fault:?} in {traffic:?}"))?;
    // Garbage is freed only by later calls, so make some until it is gone.
    for _ in 0..1000 {
        if process_bytes() - baseline <= ALLOWANCE / 2 {
            break;
        }
        Q::with_pair(1000, |producer, consumer| {
            fill(producer, 1000);
            drain(consumer, 1000);
        });
    }
    match process_bytes() - baseline {
        ..=ALLOWANCE => Ok(totals),
        held => Err(format!("{held} bytes are still held after {traffic:?}")),
    }
}

fn random_traffic(facts: Facts, capacity: Option<usize>, rng: &mut Rng) -> Traffic {
    let capacity = capacity.unwrap_or_else(|| match facts.storage {
        Storage::InlineRing => CAPACITIES[rng.usize(..CAPACITIES.len())],
        _ => up_to(1 << 16, rng),
    });
    let threads = 1 + up_to(MOST_THREADS, rng).min(MOST_THREADS - 1);
    let producers = rng.usize(1..threads);
    let shape = facts.shape(capacity, producers, threads - producers);
    // A small ring moves only a few items for each switch of threads.
    let items = facts.room(capacity).max(1).saturating_mul(2000).min(400_000) / shape.producers;

    let mut size = || up_to(256, rng);
    let pushes = [Push, TryPush, ForcePush, PushBatch(size()), PushSlice(size()), Send(size())];
    let pops = [Pop, TryPop, PopBatch(size()), PopSlice(size()), Recv(size())];
    let calls = [some_of(&pushes, rng), some_of(&pops, rng)].concat();
    Traffic { shape, items, calls, shift: 200 * up_to(1 << 10, rng), seed: rng.u64(..) }
}

/// A number from 1 to the power of two `most`, with small numbers as likely as large ones.
fn up_to(most: usize, rng: &mut Rng) -> usize {
    let limit = 1_usize << rng.u32(..=most.ilog2());
    rng.usize(limit / 2 + 1..=limit)
}

fn some_of(calls: &[Call], rng: &mut Rng) -> Vec<Call> {
    let count = rng.usize(1..=calls.len());
    rng.choose_multiple(calls.iter().copied(), count)
}

fn print_totals(tallies: &[Tally]) {
    let row = |tally: &Tally| [tally.rounds, tally.totals.threads, tally.totals.items];
    let print = |name, [rounds, threads, items]: [u64; 3]| {
        println!("{name:<22}{rounds:>8}{threads:>12}{items:>16}");
    };
    println!("{:<22}{:>8}{:>12}{:>16}", "queue", "rounds", "threads", "items");
    tallies.iter().for_each(|tally| print(tally.name, row(tally)));
    print("total", [0, 1, 2].map(|column| tallies.iter().map(|tally| row(tally)[column]).sum()));
}
