//! Stepping aside after a lost race, so that the winner can make a run of calls on a warm cache line.

use crate::seq::{AtomicSeq, Seq};
use crate::sync::Ordering::{Relaxed, SeqCst};
use crate::sync::pause;

/// The bounds of a pause, in spin-loop hints.
const SHORTEST: u32 = 32;
const LONGEST: u32 = 512;
/// The only pause of [`take_a_number`].
const TURN: u32 = 128;

/// The pauses of one call. It only spins, and for a bounded time, so a lock-free caller stays so.
#[derive(Debug, Default)]
pub struct Contention {
    spins: u32,
}

impl Contention {
    /// Pauses, for longer than last time.
    #[inline]
    pub fn lost(&mut self) {
        self.spins = (self.spins * 2).clamp(SHORTEST, LONGEST);
        pause(self.spins);
    }
}

/// Adds `count` to `counter`, and returns what it held. Wait-free.
///
/// Threads that only fetch-add pass the line back and forth for every item, and none can tell. So
/// this tries a compare-and-swap first: the loser of that steps aside once, and then adds.
#[inline(always)]
pub fn take_a_number(counter: &AtomicSeq, count: usize) -> Seq {
    let (seen, count) = (counter.load(Relaxed), count as Seq);
    // SeqCst, both: pairs with the `SeqCst` loads by which a caller tells whether it is empty.
    counter.compare_exchange(seen, seen.wrapping_add(count), SeqCst, Relaxed).unwrap_or_else(|_| {
        pause(TURN);
        counter.fetch_add(count, SeqCst)
    })
}
