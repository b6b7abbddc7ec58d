//! The memory that the two ends share.
//!
//! Invariant: the slots from `head` up to `tail` hold items and belong to the consumer; the rest
//! belong to the producer. Each end moves only its own position, and so only gives slots away.
//!
//! ```text
//!            head            tail
//!             v               v
//!  [    ][    ][item][item][item][    ]
//! ```

use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::mem::{MaybeUninit, needs_drop};
use core::ptr::{self, NonNull};

#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
use ringway_primitives::memory::Heap;
use ringway_primitives::pause::Pacer;
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_primitives::sync::{AccessTable, AtomicBool, AtomicUsize};
use ringway_primitives::{CachePadded, const_fn};

use crate::position::Position;

/// Marks an end whose queue is on the heap, and lives as long as either end.
///
/// ```
/// use ringway_spsc::{Owned, Producer};
///
/// let producer: Producer<u8, Owned> = ringway_spsc::bounded(1).0;
/// ```
#[derive(Debug)]
pub struct Owned(());

/// Marks an end that borrows a [`StaticQueue`](crate::StaticQueue) for `'a`.
///
/// A function that is generic over the mark takes either kind of end:
///
/// ```
/// use ringway_spsc::{Producer, StaticQueue};
///
/// fn ping<S>(producer: &mut Producer<u8, S>) {
///     producer.push(1).unwrap();
/// }
///
/// ping(&mut ringway_spsc::bounded(1).0);
/// ping(&mut StaticQueue::<u8, 1>::new().split().unwrap().0);
/// ```
#[derive(Debug)]
pub struct Borrowed<'a>(PhantomData<&'a ()>);

pub(crate) type Cell<T> = MaybeUninit<UnsafeCell<T>>;

/// What each end tells the other.
pub(crate) struct Shared {
    pub(crate) head: Side,
    pub(crate) tail: Side,
    pub(crate) accesses: AccessTable,
}

/// One end's lines. The other end keeps taking that of `position`, so the rest have their own.
pub(crate) struct Side {
    pub(crate) position: CachePadded<AtomicUsize>,
    pub(crate) notes: CachePadded<Notes>,
}

pub(crate) struct Notes {
    pub(crate) pacer: Pacer,
    /// Set by the other end as it goes.
    pub(crate) is_abandoned: AtomicBool,
}

impl Side {
    const_fn! {
        const fn new() -> Self {
            let position = CachePadded(AtomicUsize::new(Position::START.0));
            let notes = Notes { pacer: Pacer::new(0), is_abandoned: AtomicBool::new(false) };
            Self { position, notes: CachePadded(notes) }
        }
    }
}

/// An array of cells, inline or on the heap.
pub(crate) trait Cells {
    type Item;

    fn cells(&self) -> &[Cell<Self::Item>];
}

impl<T, const N: usize> Cells for [Cell<T>; N] {
    type Item = T;

    fn cells(&self) -> &[Cell<T>] {
        self
    }
}

#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
impl<T> Cells for Heap<Cell<T>> {
    type Item = T;

    fn cells(&self) -> &[Cell<T>] {
        self
    }
}

/// An end's share in a ring on the heap.
#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
pub(crate) type Owner<T> = ringway_primitives::memory::Shared<Ring<Heap<Cell<T>>>>;
#[cfg(not(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic"))))]
pub(crate) type Owner<T> = (core::convert::Infallible, PhantomData<T>);

impl Shared {
    /// `head` and `tail`, for a caller that has synchronised with both ends.
    pub(crate) fn positions(&self) -> [Position; 2] {
        [&self.head, &self.tail].map(|side| Position(side.position.load(Relaxed)).without_closed())
    }
}

/// The owner of the slots, and of the items that the ends leave behind.
pub(crate) struct Ring<C: Cells> {
    pub(crate) shared: Shared,
    cells: C,
}

// SAFETY: a shared ring is only used through its two ends, which move each item between threads.
unsafe impl<C: Cells<Item: Send>> Sync for Ring<C> {}

impl<C: Cells> Ring<C> {
    const_fn! {
        #[inline(always)]
        pub(crate) const fn new(cells: C, capacity: usize) -> Self {
            let shared = Shared {
                head: Side::new(),
                tail: Side::new(),
                accesses: AccessTable::new(capacity),
            };
            Self { shared, cells }
        }
    }

    pub(crate) fn slots(&self) -> Slots<C::Item> {
        let cells = self.cells.cells();
        Slots { start: NonNull::from(cells).cast(), capacity: cells.len() }
    }
}

impl<C: Cells> Drop for Ring<C> {
    fn drop(&mut self) {
        let [head, tail] = self.shared.positions();
        let slots = self.slots();
        // SAFETY: both ends are gone, and these are the slots that hold items.
        unsafe { drop_run(slots.run(head, head.distance_to(tail, slots.capacity))) };
    }
}

/// Some neighbouring slots: those before the end of the ring, then those from its start.
pub(crate) type Run<T> = [*mut [T]; 2];

/// Where the slots are. The `UnsafeCell` keeps the ends invariant in `T`.
pub(crate) struct Slots<T> {
    start: NonNull<UnsafeCell<T>>,
    pub(crate) capacity: usize,
}

impl<T> Clone for Slots<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slots<T> {}

impl<T> Slots<T> {
    #[inline(always)]
    pub(crate) fn at(&self, position: Position) -> *mut T {
        debug_assert!(position.index() < self.capacity);
        UnsafeCell::raw_get(self.start.as_ptr().wrapping_byte_add(position.offset::<T>()))
    }

    /// The `count` slots from `from`.
    #[inline]
    pub(crate) fn run(&self, from: Position, count: usize) -> Run<T> {
        debug_assert!(count <= self.capacity);
        let straight = count.min(self.capacity - from.index());
        [
            ptr::slice_from_raw_parts_mut(self.at(from), straight),
            ptr::slice_from_raw_parts_mut(self.at(Position::START), count - straight),
        ]
    }
}

/// Copies the items at `source` into the slots of a run.
///
/// # Safety
///
/// The slots must be the caller's to write, and `source` valid for reading that many items.
#[inline]
pub(crate) unsafe fn copy_to_run<T>(mut source: *const T, run: Run<T>) {
    for part in run.into_iter().filter(|part| !part.is_empty()) {
        // SAFETY: the caller's promise.
        unsafe { part.cast::<T>().copy_from_nonoverlapping(source, part.len()) };
        source = source.wrapping_add(part.len());
    }
}

/// Drops every item of a run, even if one of them panics.
///
/// # Safety
///
/// The slots must hold items that the caller owns and will not use again.
pub(crate) unsafe fn drop_run<T>(run: Run<T>) {
    struct Items<T>(*mut [T]);

    impl<T> Drop for Items<T> {
        fn drop(&mut self) {
            // SAFETY: the contract of `drop_run`.
            unsafe { self.0.drop_in_place() };
        }
    }

    if needs_drop::<T>() {
        drop(run.map(Items));
    }
}
