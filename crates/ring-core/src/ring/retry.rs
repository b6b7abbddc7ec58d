//! What a call does when its claim fails: step aside, pace itself, wait, or answer.

use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_primitives::{Backoff, Contention, Patience};

use super::laps::{FREE, Phase};
use super::{Ring, Storage};

/// What one call remembers between its attempts.
pub(super) struct Retry {
    patience: Patience,
    /// The capacity, as the pacer should see it.
    slack: usize,
    paced: bool,
    contention: Contention,
    backoff: Backoff,
}

impl Retry {
    #[inline]
    pub(super) fn new(patience: Patience, slack: usize) -> Self {
        Self {
            patience,
            slack,
            paced: false,
            contention: Contention::default(),
            backoff: Backoff::new(),
        }
    }
}

impl<S: Storage> Ring<S> {
    /// Decides what follows a failed attempt at `position`: another at the position returned, or
    /// the answer "full" or "empty".
    #[inline]
    pub(super) fn after_miss<const PHASE: Phase>(
        &self,
        position: Seq,
        retry: &mut Retry,
    ) -> Option<Seq> {
        let side = self.side::<PHASE>();
        let is_taken = || side.position.load(Relaxed) != position;
        let has_changed = || self.is_ready::<PHASE>(position) || is_taken();
        // If a rival's stamp turned this call away, `is_ready` has made the rival's claim visible.
        if is_taken() {
            retry.contention.lost();
        } else if !retry.paced && side.pacer.missed(position, retry.slack, has_changed) {
            retry.paced = true;
        } else if retry.patience == Patience::Try || self.is_at_limit::<PHASE>(position) {
            return None;
        } else {
            retry.backoff.wait();
        }
        Some(side.current())
    }

    /// Batches go round the ring faster, so to their pacing it is half the size.
    #[inline]
    pub(super) fn slack_for_batches(&self) -> usize {
        self.capacity() / 2
    }

    /// Whether the other side's position shows the ring to be full, or empty, at `position`.
    #[inline]
    pub(super) fn is_at_limit<const PHASE: Phase>(&self, position: Seq) -> bool {
        match PHASE {
            FREE => self.storage.laps().is_full(self.head.observe(), position),
            _ => !seq::precedes(position, self.tail.observe()),
        }
    }
}
