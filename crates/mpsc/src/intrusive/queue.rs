//! The list, after Dmitry Vyukov's intrusive MPSC queue.
//!
//! ```text
//!  stub --> [ a ] --> [ b ]  - ->  [ c ]       a push swaps `tail`, then links the old tail
//!                                    ^ tail
//! ```
//!
//! The stub node is just its link, and a null `tail` stands for it, so the queue holds no pointer to
//! itself and can move. Invariant: `tail` is null exactly when the queue is empty; otherwise the
//! items run from the stub to `tail`, with a gap wherever a producer has swapped and not yet linked.
//! The consumer never hands out an item whose link a producer has still to write.

use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::{fmt, ptr};

use ringway_primitives::pause::{Budget, Pacer};
use ringway_primitives::seq::AtomicSeq;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};
use ringway_primitives::sync::{AtomicBool, AtomicPtr};
use ringway_primitives::{CachePadded, const_fn, drop_all};

use super::{Consumer, Handle, Link, Linked};

/// A queue of handles `H` to items that carry their own [`Link`].
///
/// Any thread pushes through a shared reference. One at a time pops, through a [`Consumer`].
///
/// ```
/// use ringway_mpsc::intrusive::{Link, Queue};
///
/// struct Job(Link, u32);
/// ringway_mpsc::impl_linked!(Job, 0);
///
/// let queue = Queue::new();
/// std::thread::scope(|scope| {
///     scope.spawn(|| queue.push(Box::new(Job(Link::new(), 7))).is_ok());
/// });
/// assert_eq!(queue.consumer().unwrap().pop().unwrap().1, 7);
/// ```
pub struct Queue<H: Handle> {
    head: CachePadded<Head>,
    tail: CachePadded<AtomicPtr<()>>,
    has_consumer: AtomicBool,
    /// Owns handles, and is invariant in them.
    _handles: PhantomData<*mut H>,
}

struct Head {
    /// The oldest item. The producer that finds `tail` null writes it; otherwise the consumer does.
    stub: AtomicPtr<()>,
    /// How many items have left, for the pacer.
    popped: AtomicSeq,
    pacer: Pacer,
}

// SAFETY: the queue owns handles and passes each to one thread. Producers touch only links.
unsafe impl<H: Handle + Send> Send for Queue<H> {}
// SAFETY: as above.
unsafe impl<H: Handle + Send> Sync for Queue<H> {}

// No user code runs while the list is part changed.
impl<H: Handle> UnwindSafe for Queue<H> {}
impl<H: Handle> RefUnwindSafe for Queue<H> {}

impl<H: Handle> Queue<H> {
    const_fn! {
        /// Makes an empty queue.
        #[must_use]
        pub const fn new() -> Self {
            Self {
                head: CachePadded(Head {
                    stub: AtomicPtr::new(ptr::null_mut()),
                    popped: AtomicSeq::new(0),
                    pacer: Pacer::new(0),
                }),
                tail: CachePadded(AtomicPtr::new(ptr::null_mut())),
                has_consumer: AtomicBool::new(false),
                _handles: PhantomData,
            }
        }
    }

    /// Adds an item, or hands it back if it is already in this queue or another. **Wait-free.**
    ///
    /// Either way, whoever pops the item next sees all that this thread did before the call. So a
    /// refused push can stand for a wake-up that is already on its way. But the push that queued the
    /// item may itself be unfinished, so a refusal does not mean that a pop will find it yet.
    #[doc(alias = "enqueue", alias = "offer")]
    #[inline]
    pub fn push(&self, handle: H) -> Result<(), H> {
        let item = handle.into_raw();
        // SAFETY: the pointer keeps the item alive.
        let link = unsafe { Self::link(item.cast()) };
        if !link.try_occupy(H::EXCLUSIVE) {
            // SAFETY: the pointer has just come from `into_raw`.
            return Err(unsafe { H::from_raw(item) });
        }
        // SAFETY: the link is ours, and one item is a chain.
        unsafe { self.append(item.cast(), item.cast()) };
        Ok(())
    }

    /// Returns the consumer, unless there is one already. Dropping it lets another be taken.
    /// **Wait-free.**
    #[must_use]
    pub fn consumer(&self) -> Option<Consumer<'_, H>> {
        // Acquire: pairs with the store in `release_consumer`.
        let taken = self.has_consumer.swap(true, Acquire);
        // SAFETY: the swap made this the only consumer.
        (!taken).then(|| unsafe { Consumer::new(self) })
    }

    /// Whether the queue was empty at some instant of the call. **Wait-free.**
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        // SeqCst: pairs with the updates of `tail`, which puts the answer in one order with them.
        self.tail.load(SeqCst).is_null()
    }

    pub(super) fn release_consumer(&self) {
        // Release: pairs with the swap in `consumer`.
        self.has_consumer.store(false, Release);
    }

    /// Adds the items with one swap. They are not marked as queued, so the caller must never lend
    /// one out whole.
    #[cfg(feature = "alloc")]
    pub(crate) fn push_all(&self, handles: impl Iterator<Item = H>) {
        const { assert!(H::EXCLUSIVE) };
        let mut items = handles.map(|handle| handle.into_raw().cast::<()>());
        let Some(first) = items.next() else { return };
        let last = items.fold(first, |previous, item| {
            // SAFETY: the pointer keeps the item alive.
            unsafe { Self::link(previous) }.next.store(item, Relaxed);
            item
        });
        // SAFETY: the links are ours, and form a chain.
        unsafe { self.append(first, last) };
    }

    /// # Safety
    ///
    /// `first` to `last` must be a chain of raw handles whose links are the caller's to use.
    #[inline(always)]
    unsafe fn append(&self, first: *mut (), last: *mut ()) {
        // SAFETY: the caller's promise.
        unsafe { Self::link(last) }.next.store(ptr::null_mut(), Relaxed);
        // SeqCst: pairs with `is_empty`. It also releases our link to the next swap, and acquires
        // the link that we write from the previous swap, or the stub from `take_last`.
        let previous = self.tail.swap(last, SeqCst);
        let link = if previous.is_null() {
            &self.head.stub
        } else {
            // SAFETY: the consumer leaves an item queued until its link has been written.
            unsafe { &Self::link(previous).next }
        };
        // Release: pairs with the consumer's loads in `front` and `next_of`.
        link.store(first, Release);
    }

    /// Removes the oldest item, unless a producer has yet to link it or the next.
    ///
    /// # Safety
    ///
    /// No other call that removes or borrows items may overlap with this one.
    #[inline]
    pub(crate) unsafe fn try_pop(&self, budget: Budget) -> Option<H> {
        let item = self.front().or_else(|| self.pace(budget))?;
        // SAFETY: the item is queued, and only we can remove it.
        let link = unsafe { Self::link(item) };
        let mut next = Self::next_of(link);
        if next.is_null() && !self.take_last(item) {
            next = Some(Self::next_of(link)).filter(|next| !next.is_null())?;
        }
        if !next.is_null() {
            self.head.stub.store(next, Relaxed);
        }
        self.head.popped.store(self.head.popped.load(Relaxed).wrapping_add(1), Relaxed);
        link.vacate(H::EXCLUSIVE);
        // SAFETY: the pointer came from `into_raw`, and has just left the list.
        Some(unsafe { H::from_raw(item.cast()) })
    }

    /// # Safety
    ///
    /// No item may be removed during the borrow. Unless the item is `Sync`, no other thread may peek.
    #[inline]
    pub(crate) unsafe fn try_peek(&self) -> Option<&H::Target> {
        // SAFETY: the item is queued, and the caller keeps it so.
        self.front().map(|item| unsafe { &*item.cast() })
    }

    /// The oldest item.
    #[inline(always)]
    fn front(&self) -> Option<*mut ()> {
        // Acquire: pairs with the store in `append`.
        Some(self.head.stub.load(Acquire)).filter(|item| !item.is_null())
    }

    /// The oldest item, if it is worth a pause and comes meanwhile.
    #[inline(always)]
    fn pace(&self, mut budget: Budget) -> Option<*mut ()> {
        let (pacer, popped) = (&self.head.pacer, self.head.popped.load(Relaxed));
        let has_come = || self.front().is_some();
        (pacer.is_due(popped) && pacer.pace(popped, usize::MAX, &mut budget, has_come))
            .then(|| self.front())?
    }

    /// Empties the queue if `item` is its only one. Fails if a producer has swapped in another.
    fn take_last(&self, item: *mut ()) -> bool {
        self.head.stub.store(ptr::null_mut(), Relaxed);
        // SeqCst: pairs with `is_empty`, and releases the stub to the next swap in `append`.
        let emptied = self.tail.compare_exchange(item, ptr::null_mut(), SeqCst, Relaxed).is_ok();
        if !emptied {
            self.head.stub.store(item, Relaxed);
        }
        emptied
    }

    #[inline(always)]
    fn next_of(link: &Link) -> *mut () {
        // Acquire: pairs with the store in `append`.
        link.next.load(Acquire)
    }

    /// # Safety
    ///
    /// `item` must be a raw handle whose item stays alive while the link is used.
    #[inline(always)]
    unsafe fn link<'a>(item: *mut ()) -> &'a Link {
        // SAFETY: `Linked` promises a link at this offset.
        let link = unsafe { &*item.wrapping_byte_add(H::Target::LINK_OFFSET).cast::<Link>() };
        link.access.read();
        link
    }
}

impl<H: Handle> Default for Queue<H> {
    fn default() -> Self {
        Self::new()
    }
}

impl<H: Handle> fmt::Debug for Queue<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Queue").field("is_empty", &self.is_empty()).finish_non_exhaustive()
    }
}

impl<H: Handle> Drop for Queue<H> {
    fn drop(&mut self) {
        // SAFETY: `&mut self` leaves no other consumer.
        drop_all(|| unsafe { self.try_pop(Budget::SPENT) });
    }
}
