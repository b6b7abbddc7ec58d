//! One end's view of the ring. Both ends work alike: use slots, then publish the new position.
//!
//! A cursor remembers how many slots it last saw to be its own, and reads the other end's position
//! again only when it has used them up. It works through them a stride at a time, and asks for the
//! cache lines of the next stride as it starts on each.
//!
//! ```text
//!     position    limit
//!        v          v
//!  [ . . | a stride | beyond ......... | not known to be this end's ]
//! ```

use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use ringway_primitives::sync::AtomicUsize;
use ringway_primitives::sync::Ordering::{Acquire, Release};
use ringway_primitives::tuning::CACHED_INDICES;
use ringway_primitives::{prefetch_read, prefetch_write};

use crate::pace::Pace;
use crate::position::Position;
use crate::ring::{Cells, Ring, Run, Shared, Slots};

pub(crate) type Writer<T> = Cursor<T, true>;
pub(crate) type Reader<T> = Cursor<T, false>;

pub(crate) struct Cursor<T, const WRITES: bool> {
    position: Position,
    /// The slots from `position` up to here are this end's, and in one lap.
    limit: Position,
    /// How many slots past `limit` are known to be this end's too.
    beyond: usize,
    /// The other end's position when it was last read.
    other: Position,
    pace: Pace,
    slots: Slots<T>,
    shared: NonNull<Shared>,
    /// Keeps a heap ring alive. A static one outlives its ends by a borrow.
    #[cfg(feature = "alloc")]
    pub(crate) owner: Option<crate::heap::Owner<T>>,
}

// SAFETY: a cursor moves items in or out, and may drop those that remain.
unsafe impl<T: Send, const WRITES: bool> Send for Cursor<T, WRITES> {}
// SAFETY: a shared writer gives no access to items.
unsafe impl<T: Send> Sync for Writer<T> {}
// SAFETY: a shared reader gives out `&T`.
unsafe impl<T: Sync> Sync for Reader<T> {}

// A panic in user code leaves each slot either wholly published or not at all.
impl<T, const WRITES: bool> UnwindSafe for Cursor<T, WRITES> {}
impl<T> RefUnwindSafe for Writer<T> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Reader<T> {}
impl<T, const WRITES: bool> Unpin for Cursor<T, WRITES> {}

impl<T, const WRITES: bool> Cursor<T, WRITES> {
    /// 512 bytes' worth of slots.
    const STRIDE: usize = match size_of::<T>() {
        0 => usize::MAX,
        size @ ..=128 => 512 / size,
        _ => 4,
    };

    /// # Safety
    ///
    /// `ring` must outlive the cursor without moving, and never have had one for the same end.
    pub(crate) unsafe fn new(ring: &Ring<impl Cells<Item = T>>) -> Self {
        Self {
            position: Position::START,
            limit: Position::START,
            beyond: if WRITES { ring.slots().capacity } else { 0 },
            other: Position::START,
            pace: Pace::NEW,
            slots: ring.slots(),
            shared: NonNull::from(&ring.shared),
            #[cfg(feature = "alloc")]
            owner: None,
        }
    }

    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.slots.capacity
    }

    /// How many slots are this end's right now.
    #[inline]
    pub(crate) fn available(&self) -> usize {
        self.available_before(self.read_other())
    }

    /// How many slots this end already knows to be its own.
    #[inline]
    pub(crate) fn known(&self) -> usize {
        self.limit.0 - self.position.0 + self.beyond
    }

    /// The next slot, if it is this end's. [`step`](Self::step) gives it away.
    #[inline(always)]
    pub(crate) fn next_slot(&mut self) -> Option<*mut T> {
        if self.position == self.limit {
            if self.reserve(1) == 0 {
                return None;
            }
            self.start_stride();
        }
        self.shared().accesses.write(self.position.index(), 1);
        Some(self.slots.at(self.position.index()))
    }

    #[inline(always)]
    fn start_stride(&mut self) {
        self.position = self.position.settled(self.capacity());
        let in_lap = self.capacity() - self.position.index();
        let count = self.beyond.min(in_lap).min(if CACHED_INDICES { Self::STRIDE } else { 1 });
        self.limit = self.position.plus(count);
        self.beyond -= count;
        self.prefetch();
    }

    /// Asks for what is this end's of the stride after `limit`, unless the other end is close.
    #[inline(always)]
    fn prefetch(&self) {
        if self.beyond >= Self::STRIDE.div_ceil(4) {
            let [next, _] = self.slots.run(self.limit, Self::STRIDE.min(self.beyond));
            let prefetch = if WRITES { prefetch_write } else { prefetch_read };
            prefetch(next.cast::<T>(), next.len());
        }
    }

    /// How many slots are this end's. Reads the other end's position unless `wanted` are known.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, wanted: usize) -> usize {
        let known = self.known();
        if CACHED_INDICES && known >= wanted {
            return known;
        }
        self.pace.wait();
        if !WRITES && self.pace.is_idle() {
            // The item's line then travels beside the position's, and not after it.
            prefetch_read(self.slots.run(self.position, 1)[0].cast::<u8>(), 1);
        }
        let other = self.read_other();
        if other == self.other {
            self.pace.note_nothing();
            return known;
        }
        self.other = other;
        let gained = self.available_before(other) - known;
        self.pace.note(gained, self.capacity());
        self.beyond += gained;
        known + gained
    }

    /// The next `count` slots. They must be this end's before they are used.
    #[inline]
    pub(crate) fn run(&self, count: usize) -> Run<T> {
        self.shared().accesses.write(self.position.index(), count);
        self.slots.run(self.position, count)
    }

    /// Gives the other end the slot that [`next_slot`](Self::next_slot) has just returned.
    ///
    /// # Safety
    ///
    /// A writer must have filled the slot; a reader must be done with its item.
    #[inline(always)]
    pub(crate) unsafe fn step(&mut self) {
        self.position = self.position.plus(1);
        self.publish();
    }

    /// Gives the other end the next `count` slots.
    ///
    /// # Safety
    ///
    /// As for [`step`](Self::step), and [`reserve`](Self::reserve) must have counted them.
    #[inline]
    pub(crate) unsafe fn advance(&mut self, count: usize) {
        debug_assert!(count <= self.known());
        if count > 0 {
            let capacity = self.capacity();
            self.beyond = self.known() - count;
            self.position = self.position.settled(capacity).plus(count).settled(capacity);
            self.limit = self.position;
            self.publish();
            self.prefetch();
        }
    }

    #[inline]
    pub(crate) fn abandon(&self) {
        // Release: pairs with the load in `is_abandoned`.
        self.shared().abandoned.store(true, Release);
    }

    pub(crate) fn is_abandoned(&self) -> bool {
        // Acquire: pairs with the store in `abandon`, so the other end's last items are visible.
        self.shared().abandoned.load(Acquire)
    }

    #[inline(always)]
    fn publish(&self) {
        // Release: pairs with the other end's `read_other`, and hands it the slots.
        self.positions().0.store(self.position.0, Release);
    }

    #[inline]
    fn read_other(&self) -> Position {
        // Acquire: pairs with the other end's `publish`.
        Position(self.positions().1.load(Acquire))
    }

    #[inline]
    fn available_before(&self, other: Position) -> usize {
        let capacity = self.capacity();
        if WRITES {
            capacity - other.distance_to(self.position, capacity)
        } else {
            self.position.distance_to(other, capacity)
        }
    }

    /// This end's shared position, and the other's.
    #[inline(always)]
    fn positions(&self) -> (&AtomicUsize, &AtomicUsize) {
        let Shared { head, tail, .. } = self.shared();
        if WRITES { (tail, head) } else { (head, tail) }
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
        // SAFETY: the slot is the consumer's, and so holds an item.
        let value = unsafe { self.next_slot()?.read() };
        // SAFETY: the item has just been moved out.
        unsafe { self.step() };
        Some(value)
    }
}
