//! The ring as a channel's queue. Closing sets a bit in `tail`, which makes the writer's next
//! publication fail.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::UnsafeCell;
use core::mem::MaybeUninit;

use ringway_channel::{Ends, Flavor, One};
use ringway_primitives::memory::{Heap, RawAllocation};
use ringway_primitives::pause::Budget;
use ringway_primitives::sync::Ordering::SeqCst;
use ringway_primitives::{CachePadded, Miss};
use ringway_ring_core::{CapacityError, with_capacity};

use crate::cursor::{Cursor, Path, Reader, Writer};
use crate::position::{CLOSED, Position};
use crate::ring::{Cell, Ring};
use crate::{Pops, Pushes, Role};

/// The queue of [`bounded`](crate::channel::bounded).
pub struct Spsc<T> {
    ring: Ring<Heap<Cell<T>>>,
    writer: Private<T, Pushes>,
    reader: Private<T, Pops>,
}

/// One end's cursor. It points into the ring, so it is made once the ring has its place.
type Private<T, R> = CachePadded<UnsafeCell<MaybeUninit<Cursor<T, R>>>>;

impl<T> Spsc<T> {
    #[inline]
    pub(crate) fn channel(capacity: usize) -> Result<Ends<Self>, CapacityError> {
        let allocation = with_capacity(capacity, RawAllocation::uninit)?;
        let flavor = |cells| Self {
            ring: Ring::new(cells, capacity),
            writer: CachePadded(UnsafeCell::new(MaybeUninit::uninit())),
            reader: CachePadded(UnsafeCell::new(MaybeUninit::uninit())),
        };
        // SAFETY: the ring keeps the cells.
        let (sender, receiver) =
            unsafe { ringway_channel::channel_on::<Self, _>(allocation, flavor) };
        let this = &ringway_channel::chan_of(&sender).flavor;
        this.start(&this.writer);
        this.start(&this.reader);
        Ok((sender, receiver))
    }

    #[inline]
    fn start<R: Role>(&self, private: &Private<T, R>) {
        // SAFETY: the ring is new, and stays where it is for as long as the cursor beside it.
        let cursor = unsafe { Cursor::new(&self.ring) };
        // SAFETY: the handles have not been given out yet.
        unsafe { private.get().write(MaybeUninit::new(cursor)) };
    }

    /// The number of items, and whether `tail` is closed. A handle's own position holds still.
    #[inline]
    fn observe(&self) -> (usize, bool) {
        // SeqCst, both: pairs with the writer's exchange and with the fence after a pop.
        let [head, tail] =
            [&self.ring.shared.head, &self.ring.shared.tail].map(|side| side.position.load(SeqCst));
        let len = Position(head).distance_to(Position(tail & !CLOSED), self.ring.slots().capacity);
        (len, tail & CLOSED != 0)
    }
}

/// # Safety
///
/// The caller must be the only user of the cursor, and run no foreign code while it has it.
#[inline(always)]
#[allow(clippy::mut_from_ref, reason = "the caller vouches for it")]
unsafe fn cursor<T, R>(private: &Private<T, R>) -> &mut Cursor<T, R> {
    // SAFETY: the caller's promise, and `start` has written it.
    unsafe { &mut *private.get().cast() }
}

// SAFETY: each cursor is used only by the one handle of its side, and items move between the two.
unsafe impl<T> Flavor for Spsc<T> {
    type Item = T;
    type Senders = One;
    type Receivers = One;

    const POP_IS_SEQ_CST: bool = false;

    #[inline(always)]
    unsafe fn fast_push(&self, value: T) -> Result<(), T> {
        // SAFETY: the caller is the only sender.
        let writer: &mut Writer<T> = unsafe { cursor(&self.writer) };
        if !matches!(writer.path(), Path::Fast(_)) {
            return Err(value);
        }
        let slot = writer.slot();
        // SAFETY: the slot is the writer's.
        unsafe { slot.write(value) };
        // SAFETY: it has just been filled.
        if unsafe { writer.step_if_open() } {
            return Ok(());
        }
        // SAFETY: nobody has seen the item.
        Err(unsafe { slot.read() })
    }

    #[inline(always)]
    unsafe fn fast_pop(&self) -> Option<T> {
        // SAFETY: the caller is the only receiver.
        let reader: &mut Reader<T> = unsafe { cursor(&self.reader) };
        let Path::Fast(position) = reader.path() else { return None };
        // SAFETY: the path has just given the position.
        Some(unsafe { reader.pop_fast(position) })
    }

    #[inline]
    unsafe fn try_push(&self, item: &mut Option<T>, _: Budget) -> bool {
        // SAFETY: the caller is the only sender.
        let writer: &mut Writer<T> = unsafe { cursor(&self.writer) };
        let (Some(value), 1..) = (item.as_ref(), writer.reserve(1)) else { return false };
        // SAFETY: the slot is the writer's. The copy counts only if it is published.
        unsafe { writer.slot().copy_from_nonoverlapping(value, 1) };
        // SAFETY: it was reserved, and has just been filled.
        let is_sent = unsafe { writer.advance_if_open(1) };
        if is_sent {
            // SAFETY: the item now belongs to the ring, so it is overwritten and not dropped.
            unsafe { core::ptr::write(item, None) };
        }
        is_sent
    }

    unsafe fn try_push_batch(&self, items: &mut VecDeque<T>, _: Budget) -> usize {
        // SAFETY: the caller is the only sender.
        let writer: &mut Writer<T> = unsafe { cursor(&self.writer) };
        let count = writer.reserve(items.len()).min(items.len());
        let slots = writer.run(count).into_iter().flat_map(|part| {
            (0..part.len()).map(move |index| part.cast::<T>().wrapping_add(index))
        });
        // Moved before they are published, since the receiver may then free what they point to.
        for (slot, value) in slots.clone().zip(items.drain(..count)) {
            // SAFETY: the slot is the writer's.
            unsafe { slot.write(value) };
        }
        // SAFETY: the slots were reserved, and have just been filled.
        if count == 0 || unsafe { writer.advance_if_open(count) } {
            return count;
        }
        // SAFETY: the slots hold items that nobody has seen. The deque still has room for them.
        slots.rev().for_each(|slot| items.push_front(unsafe { slot.read() }));
        0
    }

    #[inline(always)]
    unsafe fn try_pop(&self, _: Budget) -> Option<T> {
        // SAFETY: the caller is the only receiver.
        let reader: &mut Reader<T> = unsafe { cursor(&self.reader) };
        reader.pop()
    }

    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, _: Budget) -> usize {
        // SAFETY: the caller is the only receiver, and the allocator runs after this borrow.
        let count = unsafe { cursor(&self.reader) }.reserve(max).min(max);
        items.reserve(count);
        // SAFETY: likewise, and before this one.
        unsafe { cursor(&self.reader) }.pop_into_spare(items, count)
    }

    #[inline]
    fn why_no_push(&self) -> Miss {
        match self.observe() {
            (_, true) => Miss::Closed,
            (len, _) if len == self.ring.slots().capacity => Miss::WouldBlock,
            _ => Miss::Busy,
        }
    }

    #[inline]
    fn why_no_pop(&self) -> Miss {
        match self.observe() {
            (1.., _) => Miss::Busy,
            (0, true) => Miss::Closed,
            (0, false) => Miss::WouldBlock,
        }
    }

    #[inline]
    fn close(&self) {
        // SeqCst: as for the writer's exchange, with which it shares one order.
        self.ring.shared.tail.position.fetch_or(CLOSED, SeqCst);
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.observe().1
    }

    fn len(&self) -> usize {
        self.observe().0
    }

    #[inline]
    fn capacity(&self) -> Option<usize> {
        Some(self.ring.slots().capacity)
    }
}
