//! Claiming slots. Producers and consumers do it alike: they differ in the phase they look for.

use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, SeqCst};
use ringway_primitives::{Backoff, Contention};

use super::laps::{FREE, Phase};
use super::{Ring, Side, Storage};

/// What a call does about a slot that another thread has claimed and not yet stamped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    /// Waits for it, so that "full" and "empty" are always true.
    Exact,
    /// Gives up.
    Try,
}

impl<S: Storage> Ring<S> {
    /// Claims one slot in `PHASE` and returns its position.
    #[inline(always)]
    pub(super) fn claim_one<const PHASE: Phase>(&self, patience: Patience) -> Option<Seq> {
        let position = self.side::<PHASE>().position.load(Relaxed);
        if self.is_ready::<PHASE>(position) && self.try_claim::<PHASE>(position, 1) {
            return Some(position);
        }
        self.claim_one_again::<PHASE>(position, patience)
    }

    #[cold]
    #[inline(never)]
    fn claim_one_again<const PHASE: Phase>(&self, mut at: Seq, patience: Patience) -> Option<Seq> {
        let mut retry = Retry::new(patience);
        loop {
            at = self.after_miss::<PHASE>(at, &mut retry)?;
            if self.is_ready::<PHASE>(at) && self.try_claim::<PHASE>(at, 1) {
                return Some(at);
            }
        }
    }

    /// Claims up to `max` slots in `PHASE` with one update, and returns the first position and the
    /// count. `prepare` is told the count before each attempt.
    #[inline]
    pub(super) fn claim_run<const PHASE: Phase>(
        &self,
        max: usize,
        patience: Patience,
        mut prepare: impl FnMut(usize),
    ) -> Option<(Seq, usize)> {
        if max == 0 {
            return None;
        }
        let mut retry = Retry::new(patience);
        let mut position = self.side::<PHASE>().position.load(Relaxed);
        loop {
            let count = self.count_ready::<PHASE>(position, max);
            if count > 0 {
                prepare(count);
                if self.try_claim::<PHASE>(position, count) {
                    return Some((position, count));
                }
            }
            position = self.after_miss::<PHASE>(position, &mut retry)?;
        }
    }

    /// Whether the slot at `position` is in `PHASE` of that position's lap.
    #[inline(always)]
    pub(super) fn is_ready<const PHASE: Phase>(&self, position: Seq) -> bool {
        // Acquire: pairs with the stamp that the slot's last user stored.
        self.slot(position).state.load(Acquire) == self.storage.laps().stamp(position, PHASE)
    }

    /// How many slots in a row from `position` are ready, up to `max`.
    #[inline]
    pub(super) fn count_ready<const PHASE: Phase>(&self, position: Seq, max: usize) -> usize {
        let mut count = 0;
        for (slots, stamp) in self.stamped_run(position, max.min(self.capacity()), PHASE) {
            // Acquire: pairs with the stamp that each slot's last user stored.
            match slots.iter().position(|slot| slot.state.load(Acquire) != stamp) {
                Some(ready) => return count + ready,
                None => count += slots.len(),
            }
        }
        count
    }

    /// Moves this side on from `position`. The lap in a position keeps a stale claim from winning.
    #[inline(always)]
    pub(super) fn try_claim<const PHASE: Phase>(&self, position: Seq, count: usize) -> bool {
        let next = self.storage.laps().advance(position, count);
        // SeqCst: pairs with `Side::observe`, and with a channel's check for sleepers after it.
        self.side::<PHASE>().position.compare_exchange(position, next, SeqCst, Relaxed).is_ok()
    }

    /// Decides what follows a failed attempt at `position`: another at the position returned, or
    /// the answer "full" or "empty".
    #[inline]
    fn after_miss<const PHASE: Phase>(&self, position: Seq, retry: &mut Retry) -> Option<Seq> {
        let side = self.side::<PHASE>();
        // If a rival's stamp turned this call away, `is_ready` has made the rival's claim visible.
        if side.position.load(Relaxed) != position {
            retry.contention.lost();
        } else if !retry.paced && side.pacer.missed(position, self.capacity()) {
            retry.paced = true;
        } else if retry.patience == Patience::Try || self.is_at_limit::<PHASE>(position) {
            return None;
        } else {
            retry.backoff.wait();
        }
        Some(side.position.load(Relaxed))
    }

    /// Whether the other side's position shows the ring to be full, or empty, at `position`.
    #[inline]
    pub(super) fn is_at_limit<const PHASE: Phase>(&self, position: Seq) -> bool {
        match PHASE {
            FREE => self.storage.laps().is_full(self.head.observe(), position),
            _ => !seq::precedes(position, self.tail.observe()),
        }
    }

    #[inline(always)]
    fn side<const PHASE: Phase>(&self) -> &Side {
        if PHASE == FREE { &self.tail } else { &self.head }
    }
}

/// What one call remembers between its attempts.
struct Retry {
    patience: Patience,
    paced: bool,
    contention: Contention,
    backoff: Backoff,
}

impl Retry {
    #[inline]
    fn new(patience: Patience) -> Self {
        Self { patience, paced: false, contention: Contention::new(), backoff: Backoff::new() }
    }
}
