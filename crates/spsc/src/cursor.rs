//! One end's view of the ring. Both ends work alike: use slots, then publish the new position.
//!
//! Invariant: the slots from `position` up to `bound` are this end's. `position` is a copy of its own
//! shared position and `bound` of the other end's, which it reads again only when it gets there.
//!
//! ```text
//!     position    limit            bound
//!        v          v                v
//!  [ . . | a stride | .............. | not known to be this end's ]
//! ```
//!
//! `limit` only says when a single call next takes the slow path. That wraps round at the last slot,
//! prefetches a stride ahead, and pauses if this end is close behind a stream.

use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use ringway_primitives::sync::Ordering::{Acquire, Release};
use ringway_primitives::tuning::CACHED_INDICES;
use ringway_primitives::{enable_prefetch, prefetch_read, prefetch_write};

use crate::position::Position;
use crate::ring::{Cells, Ring, Run, Shared, Side, Slots};
use crate::role::{Pops, Pushes, Role};

pub(crate) type Writer<T> = Cursor<T, Pushes>;
pub(crate) type Reader<T> = Cursor<T, Pops>;

pub(crate) struct Cursor<T, R> {
    position: Position,
    /// From `position` to `bound`, and in the lap of `position`.
    limit: Position,
    bound: Position,
    slots: Slots<T>,
    shared: NonNull<Shared>,
    _role: PhantomData<R>,
}

/// The way that a single call has to take.
pub(crate) enum Path {
    /// The slot at this position, the cursor's own, is this end's and not the last of the ring.
    Fast(Position),
    Slow,
    /// The ring is full for a writer, or empty for a reader.
    Blocked,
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
    /// A kibibyte's worth of slots.
    const STRIDE: usize = match size_of::<T>() {
        _ if !CACHED_INDICES => 1,
        0 => 1024,
        size @ ..=256 => 1024 / size,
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
        Self { position, limit: position, bound: position, slots, shared, _role: PhantomData }
    }

    /// An end that is within a stride of the other, as in most programs, follows it on the fast path.
    #[inline(always)]
    pub(crate) fn path(&mut self) -> Path {
        let position = self.position;
        if position == self.limit {
            if position != self.bound {
                return Path::Slow;
            }
            let (bound, pacer) = (self.read_bound(), &self.own().notes.pacer);
            if bound == position {
                return Path::Blocked;
            }
            if !bound.is_within(Self::STRIDE, position) || pacer.is_streaming() {
                return Path::Slow;
            }
            (self.limit, self.bound) = (bound, bound);
        }
        Path::Fast(position)
    }

    /// The next slot. It must be this end's before it is used.
    #[inline(always)]
    pub(crate) fn slot(&self) -> *mut T {
        self.slot_at(self.position)
    }

    #[inline(always)]
    fn slot_at(&self, position: Position) -> *mut T {
        self.shared().accesses.write(position.index(), 1);
        self.slots.at(position)
    }

    /// How many slots are this end's. Reads the other end's position unless `wanted` are known.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, wanted: usize) -> usize {
        let known = self.known();
        if CACHED_INDICES && known >= wanted {
            return known;
        }
        let found = self.refresh();
        if self.own().notes.pacer.is_close(found, self.capacity()) {
            self.pace(found);
        }
        self.known()
    }

    /// Reads the other end's position, and returns how many slots that adds.
    #[inline(always)]
    fn refresh(&mut self) -> usize {
        let bound = self.read_bound().without_closed();
        core::mem::replace(&mut self.bound, bound).distance_to(bound, self.capacity())
    }

    /// Each reading takes a line from the other end. So let it get ahead, if that has been paying.
    #[cold]
    #[inline(never)]
    fn pace(&mut self, found: usize) {
        let (view, capacity) = (Self { ..*self }, self.capacity());
        view.own().notes.pacer.pace_behind(found, capacity, || self.refresh());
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
    /// [`reserve`](Self::reserve) must have counted them. A writer must have filled them; a reader must
    /// be done with their items.
    #[inline]
    pub(crate) unsafe fn advance(&mut self, count: usize) {
        if count > 0 {
            self.publish(self.position.wrapping_plus(count, self.capacity()));
            self.start_stride();
        }
    }

    #[cold]
    #[inline(never)]
    fn reserve_one(&mut self) -> bool {
        self.reserve(1) > 0
    }

    /// # Safety
    ///
    /// As for [`advance`](Self::advance).
    #[cold]
    #[inline(never)]
    unsafe fn advance_one(&mut self) {
        // SAFETY: the caller's promise.
        unsafe { self.advance(1) };
    }

    /// Sets `limit`, and prefetches what is this end's of the stride after it, unless that is little.
    #[inline(always)]
    fn start_stride(&mut self) {
        let (known, before_last) = (self.known(), self.capacity() - 1 - self.position.index());
        let stride = if CACHED_INDICES { Self::STRIDE.min(known).min(before_last) } else { 0 };
        self.limit = self.position.plus(stride);
        if known - stride >= Self::STRIDE.div_ceil(8) {
            let prefetch = if R::WRITES { prefetch_write } else { prefetch_read };
            for part in self.slots.run(self.limit, Self::STRIDE.min(known - stride)) {
                prefetch(part.cast::<T>(), part.len());
            }
        }
    }

    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.slots.capacity
    }

    /// How many slots are this end's right now.
    #[inline]
    pub(crate) fn available(&self) -> usize {
        self.position.distance_to(self.read_bound().without_closed(), self.capacity())
    }

    /// How many slots this end already knows to be its own.
    #[inline]
    pub(crate) fn known(&self) -> usize {
        self.position.distance_to(self.bound, self.capacity())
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

    #[inline(always)]
    fn publish(&mut self, position: Position) {
        // Release: pairs with the other end's `read_bound`, and hands it the slots.
        self.own().position.store(position.0, Release);
        self.position = position;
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

/// Whether an item fits in a register. If so its slow path finishes the call out of line, which spares
/// the fast path saving any. A larger item would have to go by way of the stack, on both paths.
const fn is_word<T>() -> bool {
    size_of::<T>() <= size_of::<usize>()
}

#[cold]
#[inline(never)]
fn out_of_line<U>(work: impl FnOnce() -> U) -> U {
    work()
}

impl<T> Writer<T> {
    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) -> Result<(), T> {
        let position = match self.path() {
            Path::Fast(position) => position,
            Path::Slow if is_word::<T>() => return out_of_line(move || self.push_slow(value)),
            Path::Slow => return self.push_slow(value),
            Path::Blocked => return Err(value),
        };
        // SAFETY: the slot is the writer's, and so holds no item.
        unsafe { self.slot_at(position).write(value) };
        self.publish(position.plus(1));
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_slow(&mut self, value: T) -> Result<(), T> {
        if !self.reserve_one() {
            return Err(value);
        }
        // SAFETY: the slot is the writer's, and so holds no item.
        unsafe { self.slot().write(value) };
        // SAFETY: it was reserved, and has just been filled.
        unsafe { self.advance_one() };
        Ok(())
    }
}

impl<T> Reader<T> {
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        match self.path() {
            // SAFETY: the path is fast.
            Path::Fast(position) => Some(unsafe { self.pop_fast(position) }),
            Path::Slow if is_word::<T>() => out_of_line(move || self.pop_slow()),
            Path::Slow => self.pop_slow(),
            Path::Blocked => None,
        }
    }

    /// # Safety
    ///
    /// [`path`](Self::path) must have just returned `position`.
    #[inline(always)]
    pub(crate) unsafe fn pop_fast(&mut self, position: Position) -> T {
        // SAFETY: the slot is the reader's, and so holds an item.
        let value = unsafe { self.slot_at(position).read() };
        self.publish(position.plus(1));
        value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop_slow(&mut self) -> Option<T> {
        if !self.reserve_one() {
            return None;
        }
        // SAFETY: the slot is the reader's, and so holds an item.
        let value = unsafe { self.slot().read() };
        // SAFETY: it was reserved, and the item has just been moved out.
        unsafe { self.advance_one() };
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

/// A channel's writer, which publishes only if `tail` has not been closed. If it has, these return
/// `false`, and the items are still the caller's.
#[cfg(feature = "channel")]
impl<T> Writer<T> {
    /// # Safety
    ///
    /// The path must be fast, and the next slot filled.
    #[inline(always)]
    pub(crate) unsafe fn step_if_open(&mut self) -> bool {
        self.publish_if_open(self.position.plus(1))
    }

    /// # Safety
    ///
    /// As for [`advance`](Self::advance).
    #[inline]
    pub(crate) unsafe fn advance_if_open(&mut self, count: usize) -> bool {
        let is_open = self.publish_if_open(self.position.wrapping_plus(count, self.capacity()));
        self.start_stride();
        is_open
    }

    #[inline(always)]
    fn publish_if_open(&mut self, to: Position) -> bool {
        use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};

        let tail = &self.own().position;
        // SeqCst: pairs with `read_bound`, and with the channel's check for sleepers after it.
        let is_open = tail.compare_exchange(self.position.0, to.0, SeqCst, Relaxed).is_ok();
        if is_open {
            self.position = to;
        }
        is_open
    }
}
