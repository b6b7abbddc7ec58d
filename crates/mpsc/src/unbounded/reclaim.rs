//! How the consumer gives memory back. A call frees a bounded number of blocks.
//!
//! It frees the retired blocks behind it, and keeps one as the spare. When it has drained a large block,
//! it truncates it: it flips the tail's generation, so that later claims pass the block by.
//!
//! ```text
//!  [ . . . . | never used ............. ] -> [ small ]
//!            ^ head and tail                  ^ the same position, in the next generation
//! ```

use core::iter::successors;

use ringway_primitives::pause::Budget;
use ringway_primitives::sync::Ordering::{Relaxed, Release};

use super::List;
use super::block::{Block, Sizes, Unlinked};
use super::position::GENERATION;

/// The most retired blocks that one call looks at. More pile up only behind as many paused producers,
/// and are left to the calls that follow.
const MOST_FREED: usize = 4;

impl<T> List<T> {
    /// Gives back what it can. It follows every pop that may have drained the list or left a block.
    /// The allocator may pop, and so come here again: no block is remembered across a call to it.
    #[inline]
    pub(super) fn reclaim(&self, budget: &mut Budget) {
        if !self.head.has_surplus.replace(false) {
            return;
        }
        // Reading the tail at every catch-up would keep a stream's ends in step, so it paces first.
        let may_be_drained = self.is_block_large() && self.paced_front(budget).is_none();
        let is_finished = may_be_drained && self.shrink();
        self.free_retired(is_finished);
        if is_finished && !self.has_retired() {
            // SAFETY: the list is closed, and every producer has published.
            unsafe { self.free_blocks() };
        }
        self.head.has_surplus.set(self.has_retired() || self.is_block_large());
    }

    /// Truncates the head block if the list is drained. Returns whether it is drained and closed.
    fn shrink(&self) -> bool {
        let mut tail = self.observe_tail();
        if tail == (self.head(), false) && !self.truncate() {
            tail = self.observe_tail();
        }
        tail == (self.head(), true)
    }

    /// Ends the head block at the head and goes on to a small one, unless a producer claims a slot first.
    fn truncate(&self) -> bool {
        let small = Unlinked::new(Sizes::<T>::SMALL);
        let (address, head) = (self.head.block.get(), self.head());
        let Some(block) = self.block(address).filter(|_| self.is_block_large()) else {
            return false;
        };
        let tail = head | (block.start() & GENERATION);
        // Release: pairs with every later claim, which therefore sees this block and this head.
        if self.tail.position.compare_exchange(tail, tail ^ GENERATION, Release, Relaxed).is_err() {
            return false;
        }
        // SAFETY: it is the head block, and nothing is freed until the next has been entered.
        let (next, unused) = unsafe { self.append(address, small, tail ^ GENERATION) };
        // SAFETY: likewise.
        unsafe { self.move_tail_block(address, next) };
        self.enter(next);
        drop((unused, self.swap_spare(None)));
        true
    }

    /// `is_finished` says that no producer is left to reach any block.
    fn free_retired(&self, is_finished: bool) {
        let count = (1..=MOST_FREED)
            .zip(self.retired())
            .filter(|(_, block)| is_finished || block.is_unreachable(self.head()))
            .last()
            .map_or(0, |(count, _)| count);
        // All are unlinked before the allocator runs.
        let mut unlinked = [const { None }; MOST_FREED];
        // SAFETY: these blocks are drained, and nobody else can reach them.
        unlinked[..count].fill_with(|| unsafe { self.unlink_oldest() });
        if let Some(spare) = unlinked[0].take_if(|block| block.get().len() == self.block_len()) {
            self.swap_spare(Some(spare));
        }
    }

    /// The blocks before the head block, oldest first.
    fn retired(&self) -> impl Iterator<Item = &Block<T>> {
        let before_head = |block| self.block(block).filter(|_| block != self.head.block.get());
        let oldest = before_head(self.head.oldest.get());
        successors(oldest, move |block| before_head(block.next.load(Relaxed)))
    }

    /// # Safety
    ///
    /// The oldest block must be retired and unreachable.
    unsafe fn unlink_oldest(&self) -> Option<Unlinked<T>> {
        // SAFETY: the caller's promise.
        let mut oldest = unsafe { Unlinked::from_raw(self.head.oldest.get()) }?;
        self.head.oldest.set(oldest.get().next.load(Relaxed));
        Some(oldest)
    }

    fn has_retired(&self) -> bool {
        self.head.oldest.get() != self.head.block.get()
    }

    fn block_len(&self) -> usize {
        self.block(self.head.block.get()).map_or(0, |block| block.len())
    }

    fn is_block_large(&self) -> bool {
        self.block_len() > Sizes::<T>::SMALL
    }
}
