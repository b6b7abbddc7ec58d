//! The states of a segment's slot. It never returns to an earlier one.
//!
//! ```text
//!  end <--the segment is cut short-- empty --overtaken--> late --a consumer gives up--> void
//!                                      |                   |
//!                                      +----- written -----+--> full
//! ```

use ringway_primitives::pause::Budget;
use ringway_primitives::sync::AtomicU8;
use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};
use ringway_ring_core::Slot;

const EMPTY: u8 = 0;
const LATE: u8 = 1;
const VOID: u8 = 2;
const END: u8 = 4;
/// Added to any of those. The slot is then full, unless it was void or the end.
const WRITTEN: u8 = 8;

/// How many hints a consumer gives a producer to finish: a few trips between cores.
const GRACE: u32 = 32;

pub(super) type ItemSlot<T> = Slot<AtomicU8, T>;

/// A slot's state at one instant.
#[derive(Clone, Copy)]
pub(super) struct State(u8);

impl State {
    /// That of a new slot, which is zero.
    pub(super) fn new_empty() -> AtomicU8 {
        AtomicU8::new(EMPTY)
    }

    #[inline(always)]
    pub(super) fn of<T>(slot: &ItemSlot<T>) -> Self {
        // SeqCst: pairs with the marks, which puts "empty" in one order with all pushes. It also
        // acquires the item of a full slot.
        Self(slot.state.load(SeqCst))
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0 == EMPTY
    }

    #[inline(always)]
    pub(super) fn is_full(self) -> bool {
        self.0 & !LATE == WRITTEN
    }

    #[inline(always)]
    pub(super) fn is_end(self) -> bool {
        self.0 & END != 0
    }

    /// Whether it is neither empty nor the end, so that the next slot may be used.
    #[inline(always)]
    pub(super) fn is_used(self) -> bool {
        self.0 & END == 0 && self.0 != EMPTY
    }
}

/// Gives the producer of a late slot a moment, then voids the slot. Returns whether it is void.
pub(super) fn void_if_late<T>(slot: &ItemSlot<T>, budget: &mut Budget) -> bool {
    budget.linger(GRACE, || State::of(slot).0 != LATE);
    let found = match State::of(slot).0 {
        // Relaxed: a void slot passes nothing on, and a full one is acquired by the next look.
        LATE => slot.state.compare_exchange(LATE, VOID, Relaxed, Relaxed).err().unwrap_or(VOID),
        settled => settled,
    };
    found & VOID != 0
}

/// Marks the empty slots at the end of `claimed` as late, oldest first, as a segment's invariant needs.
/// Returns `false` if the segment has ended before them.
#[cold]
pub(super) fn mark_late<T>(claimed: &[ItemSlot<T>]) -> bool {
    let last_marked = claimed.iter().rposition(|slot| !State::of(slot).is_empty());
    claimed[last_marked.unwrap_or(0)..].iter().all(|slot| !mark(slot, LATE).is_end())
}

/// Makes an empty slot the end, and returns whether it is. The slots before it must be used.
pub(super) fn mark_end<T>(slot: &ItemSlot<T>) -> bool {
    mark(slot, END).is_end()
}

/// Marks the slot unless somebody has, and returns its state.
fn mark<T>(slot: &ItemSlot<T>, mark: u8) -> State {
    // SeqCst, both: pairs with `State::of`.
    State(slot.state.compare_exchange(EMPTY, mark, SeqCst, SeqCst).err().unwrap_or(mark))
}

/// Moves the item in and shows it to the consumers. If they have voided the slot, or it is the end,
/// the item comes back.
///
/// # Safety
///
/// The caller must have claimed the slot, and not filled it before.
#[inline]
pub(super) unsafe fn fill<T>(slot: &ItemSlot<T>, value: T) -> Result<(), T> {
    // SAFETY: consumers touch the value only once the slot is full.
    unsafe { slot.write(value) };
    // SeqCst: pairs with `State::of`, and with a channel's check for sleepers after it.
    if slot.state.fetch_add(WRITTEN, SeqCst) & (VOID | END) != 0 {
        // SAFETY: the slot will never be full, so the value is still ours.
        return Err(unsafe { slot.take() });
    }
    Ok(())
}
