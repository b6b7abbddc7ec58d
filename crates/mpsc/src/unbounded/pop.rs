//! The consumer's side of the list.
//!
//! A channel's receiver can be reached from inside the allocator. So the calls here allocate and free
//! only before they look for an item, or after they have taken it.

use alloc::vec::Vec;
use core::fmt;

use ringway_primitives::pause::Budget;
use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed};
use ringway_primitives::{Miss, prefetch_read, slots_ahead};

use super::List;
use super::block::{Block, BlockSlot, STEP};
use crate::kinds::{Counts, Queue};

impl<T> Queue for List<T> {
    type Item = T;

    #[inline(always)]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        let head = self.head.position.load(Relaxed);
        let slot = self.seek(head, budget)?;
        let ahead = self.head.pacer.lookahead(head / STEP, slots_ahead::<BlockSlot<T>>());
        prefetch_read(core::ptr::from_ref(slot).wrapping_add(ahead), 1);
        // SAFETY: the slot is written, and there is no other consumer.
        let value = unsafe { slot.take() };
        self.move_head(head.wrapping_add(STEP));
        Some(value)
    }

    #[inline]
    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, mut budget: Budget) -> usize {
        let mut taken = 0;
        while taken < max {
            let head = self.head.position.load(Relaxed);
            self.seek(head, core::mem::replace(&mut budget, Budget::SPENT));
            let Some(block) = self.block(self.head.block.get()) else { break };
            let slots = block.slots_from(self.head.position.load(Relaxed));
            let count = slots.iter().take(max - taken).take_while(|s| block.is_written(s)).count();
            let is_last = count == 0 || count < slots.len();
            if count > items.capacity() - items.len() {
                items.reserve(count);
                continue;
            }
            // SAFETY: the slots are written, and there is no other consumer.
            items.extend(slots[..count].iter().map(|slot| unsafe { slot.take() }));
            self.move_head(self.head.position.load(Relaxed).wrapping_add(count as Seq * STEP));
            taken += count;
            if is_last {
                break;
            }
        }
        taken
    }

    #[inline]
    unsafe fn try_peek(&self) -> Option<&T> {
        let (_, slot) = self.front(self.head.position.load(Relaxed))?;
        // SAFETY: the slot is written, and the caller keeps it so.
        Some(unsafe { slot.get() })
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.why_no_pop() != Miss::Busy
    }

    fn describe(&self, end: &mut fmt::DebugStruct<'_, '_>) -> fmt::Result {
        end.field("len", &self.len()).field("is_empty", &self.is_empty()).finish_non_exhaustive()
    }
}

// These are reached only through the unsafe calls above, and so only by the consumer.
impl<T> List<T> {
    /// The slot at `head`, if it is written. Its block is then the head block.
    #[inline(always)]
    fn seek(&self, head: Seq, budget: Budget) -> Option<&BlockSlot<T>> {
        if let Some(block) = self.block(self.head.block.get()) {
            if let [slot, ..] = block.slots_from(head) {
                if block.is_written(slot) {
                    return Some(slot);
                }
                if !self.head.is_untidy.get() && !self.head.pacer.is_due(head / STEP) {
                    return None;
                }
            }
        }
        self.seek_slowly(head, budget)
    }

    /// The same at the end of a block, or when a pause or a tidying is due.
    #[cold]
    #[inline(never)]
    fn seek_slowly(&self, head: Seq, mut budget: Budget) -> Option<&BlockSlot<T>> {
        let (pacer, position) = (&self.head.pacer, head / STEP);
        let mut front = self.front(head);
        if front.is_none() && pacer.is_due(position) {
            pacer.pace(position, usize::MAX, &mut budget, || {
                front = self.front(head);
                front.is_some()
            });
        }
        match front {
            Some((block, _)) => self.enter(block, head),
            None if self.head.is_untidy.get() => self.tidy(true),
            None => {}
        }
        front.map(|(_, slot)| slot)
    }

    /// The block and slot at `head`, if that is written. It changes nothing.
    #[inline]
    fn front(&self, head: Seq) -> Option<(*mut Block<T>, &BlockSlot<T>)> {
        let mut address = self.head.block.get();
        let link = match self.block(address) {
            None => Some(&self.tail.first),
            Some(block) => (head == block.end()).then_some(&block.next),
        };
        if let Some(link) = link {
            // Acquire: pairs with the exchange in `step_forward`.
            address = link.load(Acquire);
        }
        let block = self.block(address)?;
        Some((address, block.slots_from(head).first().filter(|slot| block.is_written(slot))?))
    }

    /// Makes `block`, which `head` is in, the head block.
    pub(super) fn enter(&self, block: *mut Block<T>, head: Seq) {
        match self.head.block.replace(block) {
            none if none.is_null() => self.head.oldest.set(block),
            same if same == block => return,
            _ => self.head.is_untidy.set(true),
        }
        self.head.tidy_at.set(head);
    }

    #[inline(always)]
    fn move_head(&self, to: Seq) {
        self.head.position.store(to, Relaxed);
        if !seq::precedes(to, self.head.tidy_at.get()) {
            self.tidy(false);
        }
    }

    /// A block from `oldest` on, or none.
    #[inline(always)]
    pub(super) fn block(&self, block: *mut Block<T>) -> Option<&Block<T>> {
        // SAFETY: only `tidy` frees blocks, and no reference is used after a call to it.
        unsafe { block.as_ref() }
    }
}
