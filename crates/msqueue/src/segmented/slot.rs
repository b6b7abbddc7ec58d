//! The states of a segment's slot. It never returns to an earlier one.
//!
//! ```text
//!  empty --overtaken--> late --a consumer gives up--> void
//!    |                   |
//!    +----- written -----+--> full
//! ```

use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicU8, pause};
use ringway_ring_core::{Heap, Slot};

const EMPTY: u8 = 0;
const LATE: u8 = 1;
const VOID: u8 = 2;
/// Added to any of those. The slot is then full, unless it was void.
const WRITTEN: u8 = 4;

/// How many spins a consumer gives a producer to finish: a few trips between cores.
const GRACE: u32 = 32;

pub(super) type ItemSlot<T> = Slot<AtomicU8, T>;

pub(super) fn empty_slots<T>() -> Heap<ItemSlot<T>> {
    Slot::block(|| AtomicU8::new(EMPTY))
}

#[inline(always)]
fn state<T>(slot: &ItemSlot<T>) -> u8 {
    // SeqCst: pairs with the marks, which puts "empty" in one order with all pushes. It also acquires
    // the item of a full slot.
    slot.state.load(SeqCst)
}

#[inline(always)]
pub(super) fn is_marked<T>(slot: &ItemSlot<T>) -> bool {
    state(slot) != EMPTY
}

#[inline(always)]
pub(super) fn is_full<T>(slot: &ItemSlot<T>) -> bool {
    state(slot) & !LATE == WRITTEN
}

/// Gives the producer of a late slot a moment, then voids the slot. Returns whether it is void.
pub(super) fn void_if_late<T>(slot: &ItemSlot<T>) -> bool {
    if !cfg!(loom) {
        (0..GRACE).take_while(|_| state(slot) == LATE).for_each(|_| pause(1));
    }
    let found = match state(slot) {
        // Relaxed: a void slot passes nothing on, and a full one is acquired by the next look.
        LATE => slot.state.compare_exchange(LATE, VOID, Relaxed, Relaxed).err().unwrap_or(VOID),
        settled => settled,
    };
    found & VOID != 0
}

/// Marks the empty slots at the end of `claimed`, oldest first, as a segment's invariant needs.
#[cold]
pub(super) fn mark_late<T>(claimed: &[ItemSlot<T>]) {
    let marked = claimed.iter().rposition(is_marked).map_or(0, |last| last + 1);
    for slot in &claimed[marked..] {
        // SeqCst: pairs with `state`. If it fails, somebody else has marked the slot.
        let _ = slot.state.compare_exchange(EMPTY, LATE, SeqCst, SeqCst);
    }
}

/// Writes an item and shows it to the consumers, or hands it back if they have voided the slot.
///
/// # Safety
///
/// The caller must have claimed the slot, and not filled it before.
#[inline(always)]
pub(super) unsafe fn fill<T>(slot: &ItemSlot<T>, value: T) -> Result<(), T> {
    // SAFETY: consumers touch the value only once the slot is full.
    unsafe { slot.write(value) };
    // SeqCst: pairs with `state`, and with a channel's check for sleepers after it.
    match slot.state.fetch_add(WRITTEN, SeqCst) {
        // SAFETY: the slot will never be full, so the value is still ours.
        VOID => Err(unsafe { slot.take() }),
        _ => Ok(()),
    }
}
