//! Claiming slots. Producers and consumers do it alike: they differ in the phase they look for.

use ringway_primitives::Patience;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Acquire;

use super::laps::{FREE, Phase};
use super::retry::Retry;
use super::turn::Turn;
use super::{Ring, Side, Storage};

impl<S: Storage> Ring<S> {
    /// Claims one slot in `PHASE`. `approve` is asked once a slot is found.
    #[inline(always)]
    pub(super) fn claim_one<const PHASE: Phase>(
        &self,
        patience: Patience,
        approve: impl Fn() -> bool,
    ) -> Option<Turn<'_, S::Item>> {
        // All the arithmetic comes first: the compiler keeps no field in a register across an atomic.
        let side = self.side::<PHASE>();
        let position = side.current();
        let turn = self.turn::<PHASE>(position);
        if turn.has_come() && approve() {
            self.prefetch_after::<PHASE>(position);
            if side.try_move(position, turn.next_position) {
                return Some(turn);
            }
        }
        self.claim_one_again::<PHASE>(position, patience, approve)
            .map(|won| self.turn::<PHASE>(won))
    }

    #[cold]
    #[inline(never)]
    fn claim_one_again<const PHASE: Phase>(
        &self,
        mut position: Seq,
        patience: Patience,
        approve: impl Fn() -> bool,
    ) -> Option<Seq> {
        let mut retry = Retry::new(patience, self.capacity());
        loop {
            position = self.after_miss::<PHASE>(position, &mut retry)?;
            if self.is_ready::<PHASE>(position) {
                approve().then_some(())?;
                if self.try_claim::<PHASE>(position, 1) {
                    return Some(position);
                }
            }
        }
    }

    /// Claims up to `max` slots in `PHASE` with one update, and returns the first position and the
    /// count. `approve` is asked, with the count, before each attempt.
    #[inline]
    pub(super) fn claim_run<const PHASE: Phase>(
        &self,
        max: usize,
        patience: Patience,
        mut approve: impl FnMut(usize) -> bool,
    ) -> Option<(Seq, usize)> {
        if max == 0 {
            return None;
        }
        let mut retry = Retry::new(patience, self.slack_for_batches());
        let mut position = self.side::<PHASE>().current();
        loop {
            let count = self.count_ready::<PHASE>(position, max);
            if count > 0 {
                approve(count).then_some(())?;
                if self.try_claim::<PHASE>(position, count) {
                    self.prefetch_after_run(position, count);
                    return Some((position, count));
                }
            }
            position = self.after_miss::<PHASE>(position, &mut retry)?;
        }
    }

    /// Whether the slot at `position` is in `PHASE` of that position's lap.
    #[inline(always)]
    pub(super) fn is_ready<const PHASE: Phase>(&self, position: Seq) -> bool {
        self.turn::<PHASE>(position).has_come()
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

    /// Moves this side on from `position` by `count` slots, unless a rival has moved it.
    #[inline(always)]
    pub(super) fn try_claim<const PHASE: Phase>(&self, position: Seq, count: usize) -> bool {
        self.side::<PHASE>().try_move(position, self.storage.laps().advance(position, count))
    }

    #[inline(always)]
    pub(super) fn side<const PHASE: Phase>(&self) -> &Side {
        if PHASE == FREE { &self.tail } else { &self.head }
    }
}
