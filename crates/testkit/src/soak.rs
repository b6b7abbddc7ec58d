//! Rounds of random traffic through every queue and channel, for as long as asked.

use std::any::type_name;
use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::Call::{self, *};
use crate::adapters::*;
use crate::heap::{MIB, peak_during, process_bytes};
use crate::suite::crowd::{CROWDED_BYTES, Crowd, is_on_epochs};
use crate::suite::memory::{drain, fill};
use crate::{CAPACITIES, Facts, Storage, Subject, Tag, Totals, Traffic, careless, watchdog};

const MOST_THREADS: usize = 64;

/// What the process may hold between rounds: the reclamation libraries' records and last garbage.
const ALLOWANCE: isize = 4 * MIB;

/// What a round may hold for each item: it may be queued, boxed, and in its threads' logs at once.
const BYTES_AN_ITEM: isize = 256;

/// Each subject meets a crowd once in this many rounds, for up to this long.
const ROUNDS_A_CROWD: u64 = 20;
const LONGEST_CROWD: Duration = Duration::from_secs(3);

/// The rounds of one subject so far.
struct Tally {
    name: &'static str,
    /// The capacity of every round, unless each draws its own.
    capacity: Option<usize>,
    round: fn(Option<usize>, &mut Rng, isize) -> Result<Totals, String>,
    crowd: fn(Crowd) -> isize,
    is_on_epochs: bool,
    rounds: u64,
    totals: Totals,
    /// The most bytes that were held in any crowd.
    crowded_peak: isize,
}

impl Tally {
    fn of<Q: Subject>() -> Self {
        let name = type_name::<Q>().rsplit("::").next().unwrap_or_default();
        Self {
            name,
            capacity: None,
            round: round::<Q>,
            crowd: Crowd::peak_bytes::<Q>,
            is_on_epochs: is_on_epochs::<Q>(),
            rounds: 0,
            totals: Totals::default(),
            crowded_peak: 0,
        }
    }

    /// Runs the next round, after a crowd of at most `longest` if one is due.
    fn play(&mut self, rng: &mut Rng, baseline: isize, longest: Duration) -> Result<(), String> {
        if self.rounds.is_multiple_of(ROUNDS_A_CROWD) && self.capacity.is_none() {
            let (threads, time) = (8 * up_to(16, rng), longest / up_to(32, rng) as u32);
            let crowd = Crowd { threads, is_shared: rng.bool(), time, seed: rng.u64(..) };
            self.crowded_peak = self.crowded_peak.max((self.crowd)(crowd));
            if self.crowded_peak > CROWDED_BYTES && !self.is_on_epochs {
                return Err(format!("{} bytes were held in {crowd:?}", self.crowded_peak));
            }
        }
        let totals = (self.round)(self.capacity, rng, baseline)?;
        self.rounds += 1;
        self.totals.items += totals.items;
        self.totals.threads += totals.threads;
        Ok(())
    }
}

/// Gives every subject a round in turn, and the channels one of careless futures, until `duration` is
/// over. Then it prints the totals.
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
        #[cfg(feature = "tokio-mpsc")]
        Tally::of::<TokioBounded>(),
        #[cfg(feature = "tokio-mpsc")]
        Tally::of::<TokioUnbounded>(),
        Tally::of::<SelectingBounded>(),
        Tally::of::<SelectingMsqueue>(),
        Tally { name: "SelectingRendezvous", capacity: Some(0), ..Tally::of::<SelectingBounded>() },
    ];
    let (mut rng, started, baseline) = (Rng::with_seed(seed), Instant::now(), process_bytes());
    let (mut most_held, mut minutes) = (0, 0);
    loop {
        for tally in &mut tallies {
            watchdog(|| tally.play(&mut rng, baseline, LONGEST_CROWD.min(duration / 100)))
                .map_err(|failure| format!("{}, round {}: {failure}", tally.name, tally.rounds))?;
            most_held = most_held.max(process_bytes() - baseline);
        }
        watchdog(|| careless::soak_round(rng.u64(..)));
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
    let run = if rng.bool() { Traffic::run::<Q, Tag> } else { Traffic::run::<Q, Box<Tag>> };
    let (result, peak) = peak_during(|| run(&traffic));
    let totals = result.map_err(|fault| format!("{fault:?} in {traffic:?}"))?;
    if peak > 2 * ALLOWANCE + BYTES_AN_ITEM * totals.items as isize {
        return Err(format!("{peak} bytes were held during {traffic:?}"));
    }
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
    let print = |name, [rounds, threads, items]: [u64; 3], peak: isize| {
        println!("{name:<22}{rounds:>8}{threads:>12}{items:>16}{:>16}", peak / 1024);
    };
    println!(
        "{:<22}{:>8}{:>12}{:>16}{:>16}",
        "queue", "rounds", "threads", "items", "KiB in a crowd"
    );
    tallies.iter().for_each(|tally| print(tally.name, row(tally), tally.crowded_peak));
    let sums = [0, 1, 2].map(|column| tallies.iter().map(|tally| row(tally)[column]).sum());
    print("total", sums, tallies.iter().map(|tally| tally.crowded_peak).max().unwrap_or(0));
}
