//! Histories of several threads, each delayed at random steps.
//!
//! A delay hands the turn to another thread rather than sleeping. The seed therefore fixes the whole
//! schedule, and calls overlap as much on one busy core as on many idle ones.

use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::thread;

use fastrand::Rng;

use super::Failure;
use super::hook::with_hook;
use super::stage::{Stage, Start};
use crate::Call::{self, *};
use crate::{Fault, Subject};

const CALLS_A_THREAD: usize = 5;

/// Runs up to two producers and two consumers once for each seed, and checks each history.
pub fn check_with_delays<Q: Subject>(seeds: Range<u64>) -> Result<(), Failure> {
    check_pushes_with_delays::<Q>(seeds, [Push, Push, ForcePush, PushBatch(2)])
}

/// The same, with the producers' calls picked from `pushes`.
pub(super) fn check_pushes_with_delays<Q: Subject>(
    seeds: Range<u64>,
    pushes: [Call; 4],
) -> Result<(), Failure> {
    let starts = Start::all::<Q>();
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let start = starts[rng.usize(..starts.len())];
        Stage::with::<Q, _>(start, |stage| run(stage, pushes, rng))
            .map_err(|fault| Failure { fault, run: format!("seed {seed}, from {start:?}") })?;
    }
    Ok(())
}

fn run(mut stage: Stage<'_>, pushes: [Call; 4], mut rng: Rng) -> Result<(), Fault> {
    const POPS: [Call; 4] = [Pop, Pop, Pop, PopBatch(2)];

    let mut guests: Vec<_> =
        [Push, Pop, Push, Pop].into_iter().filter_map(|side| stage.guest(side)).collect();
    let turns = Turns::new(guests.len(), rng.fork());
    thread::scope(|scope| {
        for (id, guest) in guests.iter_mut().enumerate() {
            let choice = if guest.can(Push) { pushes } else { POPS };
            let calls = [(); CALLS_A_THREAD].map(|()| choice[rng.usize(..choice.len())]);
            let (history, turns) = (&stage.history, &turns);
            scope.spawn(move || {
                let _turn = turns.join(id);
                with_hook(|| turns.step(id), || calls.map(|call| history.record(guest, call)));
            });
        }
    });
    stage.check_history(guests)
}

/// Lets one thread run at a time.
struct Turns {
    schedule: Mutex<Schedule>,
    wake: Vec<Condvar>,
}

struct Schedule {
    rng: Rng,
    /// A thread is delayed at one step in this many.
    odds: u32,
    unfinished: Vec<usize>,
    running: usize,
}

/// A thread's place in the schedule, which it gives up when it returns or panics.
struct Turn<'a>(&'a Turns, usize);

impl Turns {
    fn new(threads: usize, mut rng: Rng) -> Self {
        let (odds, running) = (rng.u32(2..12), rng.usize(..threads));
        let schedule = Schedule { rng, odds, unfinished: (0..threads).collect(), running };
        Self { schedule: schedule.into(), wake: (0..threads).map(|_| Condvar::new()).collect() }
    }

    fn join(&self, id: usize) -> Turn<'_> {
        self.wait(self.schedule.lock().unwrap(), id);
        Turn(self, id)
    }

    fn step(&self, id: usize) {
        let mut schedule = self.schedule.lock().unwrap();
        let odds = schedule.odds;
        if schedule.rng.u32(..odds) == 0 {
            self.pass_on(&mut schedule);
            self.wait(schedule, id);
        }
    }

    fn pass_on(&self, schedule: &mut Schedule) {
        if let Some(&next) = schedule.rng.choice(&schedule.unfinished) {
            schedule.running = next;
            self.wake[next].notify_one();
        }
    }

    fn wait(&self, schedule: MutexGuard<'_, Schedule>, id: usize) {
        drop(self.wake[id].wait_while(schedule, |schedule| schedule.running != id).unwrap());
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut schedule = self.0.schedule.lock().unwrap();
        schedule.unfinished.retain(|&id| id != self.1);
        self.0.pass_on(&mut schedule);
    }
}
