//! The consumer's side of the list.

use alloc::boxed::Box;
use alloc::vec::Vec;

use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed};
use ringway_primitives::{Backoff, prefetch_read, slots_ahead};
use ringway_ring_core::Patience;

use super::List;
use super::block::{Block, BlockSlot};

impl<T> List<T> {
    /// # Safety
    ///
    /// No other call that removes or borrows items may overlap with this one.
    #[inline(always)]
    pub(super) unsafe fn pop(&self, patience: Patience) -> Option<T> {
        let head = self.head.position.load(Relaxed);
        let slot = match self.written_slot(self.head.block.get(), head) {
            Some(slot) => slot,
            // SAFETY: the caller's promise.
            None => unsafe { self.seek(head, patience) }?,
        };
        self.head.position.store(head.wrapping_add(1), Relaxed);
        let ahead = self.head.pacer.lookahead(head, slots_ahead::<BlockSlot<T>>());
        prefetch_read(core::ptr::from_ref(slot).wrapping_add(ahead), 1);
        // SAFETY: the slot is written, and there is no other consumer.
        Some(unsafe { slot.take() })
    }

    /// # Safety
    ///
    /// As for [`pop`](Self::pop).
    #[inline]
    pub(super) unsafe fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        let (mut taken, mut patience) = (0, Patience::Exact);
        let mut head = self.head.position.load(Relaxed);
        // SAFETY: the caller's promise.
        while taken < max && unsafe { self.seek(head, patience) }.is_some() {
            let block = self.block(self.head.block.get());
            let slots = block.slots_from(head);
            let count = slots.iter().take(max - taken).take_while(|s| block.is_written(s)).count();
            // SAFETY: the slots are written. `extend` reserves first, so it takes all or none.
            items.extend(slots[..count].iter().map(|slot| unsafe { slot.take() }));
            head = head.wrapping_add(count as Seq);
            self.head.position.store(head, Relaxed);
            taken += count;
            if count < slots.len() {
                break;
            }
            patience = Patience::Try;
        }
        taken
    }

    /// # Safety
    ///
    /// No item may be removed during the borrow. Unless `T: Sync`, no other thread may peek.
    #[inline]
    pub(super) unsafe fn peek(&self) -> Option<&T> {
        let (_, slot) = self.front(self.head.position.load(Relaxed), Patience::Exact)?;
        // SAFETY: the slot is written, and the caller keeps it so.
        Some(unsafe { slot.get() })
    }

    /// Finds the oldest item, moves on to its block, and gives back the blocks left behind.
    ///
    /// # Safety
    ///
    /// As for [`pop`](Self::pop).
    #[inline(never)]
    unsafe fn seek(&self, head: Seq, patience: Patience) -> Option<&BlockSlot<T>> {
        let front = self.front(head, patience);
        if let Some((block, _)) = front {
            self.head.block.set(block);
        }
        // The item at `head` is published by now, if there is one, and that is what counts.
        let published = head.wrapping_add(front.is_some().into());
        loop {
            let oldest = self.head.oldest.get();
            if oldest == self.head.block.get() || !self.block(oldest).is_deserted(published) {
                return front.map(|(_, slot)| slot);
            }
            // SAFETY: the block is drained and deserted, so nobody else can reach it.
            let mut drained = unsafe { Box::from_raw(oldest) };
            self.head.oldest.set(drained.next.load(Relaxed));
            drained.clear();
            self.swap_spare(Some(drained));
        }
    }

    /// The block and slot of the oldest item.
    #[inline]
    fn front(&self, head: Seq, patience: Patience) -> Option<(*mut Block<T>, &BlockSlot<T>)> {
        let look = || {
            let mut block = self.head.block.get();
            if head == self.block(block).end() {
                // Acquire: pairs with the exchange in `link_after`.
                block = Some(self.block(block).next.load(Acquire)).filter(|b| !b.is_null())?;
            }
            Some((block, self.written_slot(block, head)?))
        };
        let mut found = None;
        let mut look_again = || {
            found = look();
            found.is_some()
        };
        if !look_again()
            && !self.head.pacer.missed(head, usize::MAX, &mut look_again)
            && patience == Patience::Exact
            && self.observe_tail() != head
        {
            Backoff::until(look_again);
        }
        found
    }

    #[inline(always)]
    fn written_slot(&self, block: *mut Block<T>, position: Seq) -> Option<&BlockSlot<T>> {
        let block = self.block(block);
        block.slots_from(position).first().filter(|slot| block.is_written(slot))
    }

    /// A block from `oldest` on.
    #[inline(always)]
    fn block(&self, block: *mut Block<T>) -> &Block<T> {
        // SAFETY: only `seek` frees blocks, and it keeps no reference to those that it frees.
        unsafe { &*block }
    }
}
