//! One end's view of the ring. Both ends work alike: use slots, then publish the new position.
//!
//! Invariant: the slots from `position` up to `limit`, and `beyond` more, are this end's. It reads the
//! other end's position again only when it has used them up. It works through them a stride at a time,
//! and asks for the cache lines of the next stride as it starts on each. Each reading takes a line from
//! the other end, so an end that is close behind a stream paces itself.
//!
//! ```text
//!     position    limit
//!        v          v
//!  [ . . | a stride | beyond ......... | not known to be this end's ]
//! ```

use core::marker::PhantomData;
use core::num::NonZero;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use ringway_primitives::sync::Ordering::{Acquire, Release};
use ringway_primitives::tuning::CACHED_INDICES;
use ringway_primitives::{cold_path, enable_prefetch, prefetch_read, prefetch_write};

use crate::position::{Position, SHUT};
use crate::ring::{Cells, Ring, Run, Shared, Side, Slots};

/// Which [`End`](crate::End) it is: [`Pushes`] or [`Pops`].
pub trait Role: sealed::Sealed {}

/// The role of a [`Producer`](crate::Producer).
#[derive(Debug)]
pub enum Pushes {}

/// The role of a [`Consumer`](crate::Consumer).
#[derive(Debug)]
pub enum Pops {}

impl Role for Pushes {}
impl Role for Pops {}

mod sealed {
    pub trait Sealed {
        const WRITES: bool;
    }

    impl Sealed for super::Pushes {
        const WRITES: bool = true;
    }

    impl Sealed for super::Pops {
        const WRITES: bool = false;
    }
}

pub(crate) type Writer<T> = Cursor<T, Pushes>;
pub(crate) type Reader<T> = Cursor<T, Pops>;

pub(crate) struct Cursor<T, R> {
    position: Position,
    /// In the lap of `position`.
    limit: Position,
    beyond: usize,
    /// The most slots that [`extend`](Self::extend) may take: a stride, or none while pacing pays.
    near: usize,
    slots: Slots<T>,
    shared: NonNull<Shared>,
    _role: PhantomData<R>,
}

// SAFETY: a cursor moves items in or out.
unsafe impl<T: Send, R> Send for Cursor<T, R> {}
// SAFETY: a shared writer gives no access to items.
unsafe impl<T: Send> Sync for Writer<T> {}
// SAFETY: a shared reader gives out `&T`.
unsafe impl<T: Sync> Sync for Reader<T> {}

// A panic in user code leaves each slot either wholly published or not at all.
impl<T, R> UnwindSafe for Cursor<T, R> {}
impl<T> RefUnwindSafe for Writer<T> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Reader<T> {}
impl<T, R> Unpin for Cursor<T, R> {}

impl<T, R: Role> Cursor<T, R> {
    /// 512 bytes' worth of slots.
    const STRIDE: usize = match size_of::<T>() {
        _ if !CACHED_INDICES => 1,
        0 => 512,
        size @ ..=128 => 512 / size,
        _ => 4,
    };

    /// # Safety
    ///
    /// `ring` must outlive the cursor without moving. No other cursor for the same end may be used
    /// meanwhile, and the caller must have seen all that earlier ones did.
    #[inline]
    pub(crate) unsafe fn new(ring: &Ring<impl Cells<Item = T>>) -> Self {
        enable_prefetch();
        let position = ring.shared.positions()[usize::from(R::WRITES)];
        let (slots, shared) = (ring.slots(), NonNull::from(&ring.shared));
        Self {
            position,
            limit: position,
            beyond: 0,
            near: Self::STRIDE,
            slots,
            shared,
            _role: PhantomData,
        }
    }

    /// The next slot, if it is this end's, and the position after it. [`step`](Self::step) gives the
    /// slot away.
    #[inline(always)]
    pub(crate) fn next_slot(&mut self) -> Option<(*mut T, Position)> {
        let mut position = self.position;
        if position == self.limit && !self.extend(position)? {
            (position, self.limit, self.beyond, self.near) = Self { ..*self }.next_stride();
            self.position = position;
            if position == self.limit {
                return None;
            }
        }
        self.shared().accesses.write(position.index(), 1);
        Some((self.slots.at(position.index()), position.plus(1)))
    }

    /// Moves `limit` on to the other end, if that is within a stride, as it is in most programs. Returns
    /// `None` if there is no slot, and `false` if it takes [`next_stride`](Self::next_stride) to tell.
    #[inline(always)]
    fn extend(&mut self, position: Position) -> Option<bool> {
        if self.beyond > 0 {
            cold_path();
            return Some(false);
        }
        let bound = self.read_bound();
        // A bound in the next lap, or one that is shut, is far away too.
        let is_near = NonZero::new(bound.0.wrapping_sub(position.0))?.get() <= self.near;
        if is_near {
            self.limit = bound;
        }
        Some(is_near)
    }

    /// The four fields for the next stride. It works on a copy, which lets the compiler keep the
    /// cursor itself in registers.
    #[cold]
    #[inline(never)]
    fn next_stride(mut self) -> (Position, Position, usize, usize) {
        let known = self.reserve(1);
        // With no slot, the position stays as it was published, which the other end's will equal.
        if known > 0 {
            self.position = self.position.settled(self.capacity());
        }
        let count = known.min(self.capacity() - self.position.index()).min(Self::STRIDE);
        self.limit = self.position.plus(count);
        self.beyond = if CACHED_INDICES { known - count } else { 0 };
        self.prefetch();
        let near = if self.own().notes.pacer.is_streaming() { 0 } else { Self::STRIDE };
        (self.position, self.limit, self.beyond, near)
    }

    /// Asks for what is this end's of the stride after `limit`, unless the other end is close.
    #[inline(always)]
    fn prefetch(&self) {
        if self.beyond >= Self::STRIDE.div_ceil(4) {
            let [next, _] = self.slots.run(self.limit, Self::STRIDE.min(self.beyond));
            let prefetch = if R::WRITES { prefetch_write } else { prefetch_read };
            prefetch(next.cast::<T>(), next.len());
        }
    }

    /// Gives the other end the slot that [`next_slot`](Self::next_slot) has just returned.
    ///
    /// # Safety
    ///
    /// `next` must have come with it. A writer must have filled the slot; a reader must be done with
    /// its item.
    #[inline(always)]
    pub(crate) unsafe fn step(&mut self, next: Position) {
        self.position = next;
        self.publish();
    }

    /// How many slots are this end's. Reads the other end's position unless `wanted` are known.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, wanted: usize) -> usize {
        let known = self.known();
        if CACHED_INDICES && known >= wanted {
            return known;
        }
        let mut available = self.available();
        if self.own().notes.pacer.is_close(available - known, self.capacity()) {
            available = Self { ..*self }.pace(available, available - known);
        }
        self.beyond += available - known;
        available
    }

    /// Lets the other end get ahead, if that has been paying, and returns how many slots there are then.
    #[cold]
    #[inline(never)]
    fn pace(self, mut available: usize, gained: usize) -> usize {
        self.own().notes.pacer.pace_behind(gained, self.capacity(), || {
            let before = core::mem::replace(&mut available, self.available());
            available - before
        });
        available
    }

    /// The next `count` slots. They must be this end's before they are used.
    #[inline]
    pub(crate) fn run(&self, count: usize) -> Run<T> {
        self.shared().accesses.write(self.position.index(), count);
        self.slots.run(self.position, count)
    }

    /// Gives the other end the next `count` slots.
    ///
    /// # Safety
    ///
    /// As for [`step`](Self::step), and [`reserve`](Self::reserve) must have counted them.
    #[inline]
    pub(crate) unsafe fn advance(&mut self, count: usize) {
        if count > 0 {
            self.beyond = self.known() - count;
            self.position = self.after(count);
            self.limit = self.position;
            self.publish();
            self.prefetch();
        }
    }

    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.slots.capacity
    }

    /// How many slots are this end's right now.
    #[inline]
    pub(crate) fn available(&self) -> usize {
        self.position.distance_to(Position(self.read_bound().0 & !SHUT), self.capacity())
    }

    /// How many slots this end already knows to be its own.
    #[inline]
    pub(crate) fn known(&self) -> usize {
        self.limit.0 - self.position.0 + self.beyond
    }

    #[inline]
    pub(crate) fn abandon(&self) {
        // Release: pairs with the load in `is_abandoned`.
        self.other().notes.is_abandoned.store(true, Release);
    }

    pub(crate) fn is_abandoned(&self) -> bool {
        // Acquire: pairs with the store in `abandon`, so the other end's last items are visible.
        self.own().notes.is_abandoned.load(Acquire)
    }

    #[inline]
    fn after(&self, count: usize) -> Position {
        self.position.settled(self.capacity()).plus(count).settled(self.capacity())
    }

    #[inline(always)]
    fn publish(&self) {
        // Release: pairs with the other end's `read_bound`, and hands it the slots.
        self.own().position.store(self.position.0, Release);
    }

    #[inline(always)]
    fn own(&self) -> &Side {
        if R::WRITES { &self.shared().tail } else { &self.shared().head }
    }

    #[inline(always)]
    fn other(&self) -> &Side {
        if R::WRITES { &self.shared().head } else { &self.shared().tail }
    }

    /// The reader may go as far as the writer, and the writer a lap further than the reader.
    #[inline(always)]
    fn read_bound(&self) -> Position {
        // Acquire: pairs with the other end's `publish`.
        let other = self.other().position.load(Acquire);
        if R::WRITES { Position(other).next_lap() } else { Position(other) }
    }

    #[inline(always)]
    fn shared(&self) -> &Shared {
        // SAFETY: the ring outlives the cursor, by the contract of `new`.
        unsafe { self.shared.as_ref() }
    }
}

impl<T> Reader<T> {
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let (slot, next) = self.next_slot()?;
        // SAFETY: the slot is the consumer's, and so holds an item.
        let value = unsafe { slot.read() };
        // SAFETY: the item has just been moved out.
        unsafe { self.step(next) };
        Some(value)
    }

    /// Moves up to `max` items that are known of into the spare capacity of `items`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn pop_into_spare(&mut self, items: &mut alloc::vec::Vec<T>, max: usize) -> usize {
        let spare = items.spare_capacity_mut();
        let count = self.known().min(spare.len()).min(max);
        // SAFETY: the items are known, and the vector has room for them.
        unsafe { self.move_out(spare.as_mut_ptr().cast(), count) };
        // SAFETY: that many have just been moved to its end.
        unsafe { items.set_len(items.len() + count) };
        count
    }

    /// # Safety
    ///
    /// `count` items must be reserved, and `target` valid for writing that many.
    #[inline]
    pub(crate) unsafe fn move_out(&mut self, mut target: *mut T, count: usize) {
        for part in self.run(count).into_iter().filter(|part| !part.is_empty()) {
            // SAFETY: the slots hold items, and the parts add up to `count`.
            unsafe { target.copy_from_nonoverlapping(part.cast(), part.len()) };
            target = target.wrapping_add(part.len());
        }
        // SAFETY: the items have been moved out.
        unsafe { self.advance(count) };
    }
}

/// A channel's writer, which publishes only if `tail` has not been shut.
#[cfg(feature = "channel")]
impl<T> Writer<T> {
    /// Like [`step`](Self::step), but returns `false`, with the item still the caller's, if shut.
    ///
    /// # Safety
    ///
    /// As for `step`.
    #[inline(always)]
    pub(crate) unsafe fn step_unless_shut(&mut self, next: Position) -> bool {
        self.publish_unless_shut(next)
    }

    /// Like [`advance`](Self::advance), but returns `false`, with the items still the caller's, if
    /// shut.
    ///
    /// # Safety
    ///
    /// As for `advance`.
    #[inline]
    pub(crate) unsafe fn advance_unless_shut(&mut self, count: usize) -> bool {
        let beyond = self.known() - count;
        let is_open = self.publish_unless_shut(self.after(count));
        if is_open {
            (self.limit, self.beyond) = (self.position, beyond);
        }
        is_open
    }

    #[inline(always)]
    fn publish_unless_shut(&mut self, to: Position) -> bool {
        use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};

        let tail = &self.own().position;
        let open = tail.load(Relaxed) & !SHUT;
        // SeqCst: pairs with `read_bound`, and with the channel's check for sleepers after it.
        let is_open = tail.compare_exchange(open, to.0, SeqCst, Relaxed).is_ok();
        if is_open {
            self.position = to;
        }
        is_open
    }
}
