//! How the consumer gives memory back.
//!
//! It frees the blocks behind it, and keeps one as the spare. When it has drained a large block part
//! of the way, it claims the rest of it, as a producer would, and links a small one:
//!
//! ```text
//!  [ . . . . | skipped ................ ] -> [      ]
//!            ^ head and tail were here       ^ and are now here
//! ```

use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Relaxed, Release};

use super::List;
use super::block::{STEP, Sizes, Unlinked};
use super::list::SKIPPING;

/// A distance that `head` will not cover before it enters another block.
const NEVER: Seq = Seq::MAX / 4;

impl<T> List<T> {
    /// Frees what it can, and says when to look again. `has_missed` is whether the consumer has found
    /// no item; if not, a stream is left its large block.
    #[cold]
    #[inline(never)]
    pub(super) fn tidy(&self, has_missed: bool) {
        if self.head.is_tidying.replace(true) {
            return;
        }
        let mut tidy_at = None;
        if self.is_block_large() && (has_missed || !self.head.pacer.is_streaming()) {
            match self.observe_tail() {
                (tail, _) if tail != self.head() => tidy_at = Some(tail),
                // SAFETY: the list is closed, and every producer has published.
                (_, true) => unsafe { self.free_blocks() },
                (_, false) => self.shrink(),
            }
        }
        self.free_deserted();
        let has_leftovers = self.head.oldest.get() != self.head.block.get();
        let later = self.head().wrapping_add(if has_leftovers { STEP } else { NEVER });
        self.head.tidy_at.set(tidy_at.unwrap_or(later));
        self.head.is_untidy.set(has_leftovers || self.is_block_large());
        self.head.is_tidying.set(false);
    }

    /// Skips the rest of the head block, unless a producer claims a slot first.
    fn shrink(&self) {
        let (address, head) = (self.head.block.get(), self.head());
        let Some(block) = self.block(address) else { return };
        if !self.skip(head, block.end()) {
            return;
        }
        block.is_cut_short.set(true);
        // SAFETY: only the consumer frees blocks, and not while it is tidying.
        let next = unsafe { self.step_forward(address, Some(Sizes::<T>::SMALL)) };
        if self.head.block.get() == address {
            self.enter(next, block.end());
        }
        self.swap_spare(None);
    }

    /// Moves both positions from `head` to `end`. The tail goes first, so that a producer never sees
    /// `head` pass an item of its own. Until `head` follows, `skipping_to` keeps the gap out of `len`.
    fn skip(&self, head: Seq, end: Seq) -> bool {
        // Release, as below: pairs with the load in `len`, for `head`.
        self.head.skipping_to.store(end | SKIPPING, Release);
        // Release: pairs with `observe_tail` in `len`, for the store above.
        let is_skipped = self.tail.position.compare_exchange(head, end, Release, Relaxed).is_ok();
        if is_skipped {
            self.head.position.store(end, Relaxed);
        }
        // Release: pairs with the load in `len`, for `head`.
        self.head.skipping_to.store(0, Release);
        is_skipped
    }

    fn free_deserted(&self) {
        while self.head.oldest.get() != self.head.block.get() {
            let oldest = self.head.oldest.get();
            if !self.block(oldest).is_some_and(|block| block.is_deserted(self.head())) {
                return;
            }
            // SAFETY: the block is drained and deserted, so nobody else can reach it.
            let Some(mut drained) = (unsafe { Unlinked::from_raw(oldest) }) else { return };
            let block = drained.get();
            self.head.oldest.set(block.next.load(Relaxed));
            if block.len() == self.block_len() && !block.is_cut_short.get() {
                block.clear();
                self.swap_spare(Some(drained));
            }
        }
    }

    fn head(&self) -> Seq {
        self.head.position.load(Relaxed)
    }

    fn block_len(&self) -> usize {
        self.block(self.head.block.get()).map_or(0, |block| block.len())
    }

    fn is_block_large(&self) -> bool {
        self.block_len() > Sizes::<T>::SMALL
    }
}
