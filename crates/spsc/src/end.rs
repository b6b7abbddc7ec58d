//! What the producer and the consumer have in common.

use core::fmt;
use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::Role;
use crate::cursor::Cursor;
use crate::ring::{Cells, Owner, Ring};

/// Either end of a queue. Name it as a [`Producer`](crate::Producer) or a
/// [`Consumer`](crate::Consumer).
///
/// ```
/// use ringway_spsc::{End, Role};
///
/// fn load<T, S, R: Role>(end: &End<T, S, R>) -> f32 {
///     end.len() as f32 / end.capacity() as f32
/// }
///
/// let (mut producer, consumer) = ringway_spsc::bounded(4);
/// producer.push('a').unwrap();
/// assert_eq!([load(&producer), load(&consumer)], [0.25; 2]);
/// ```
pub struct End<T, S, R: Role> {
    pub(crate) cursor: Cursor<T, R>,
    _share: Share<T>,
    _storage: PhantomData<S>,
}

/// Keeps a heap ring alive. A static one outlives its ends by a borrow.
///
/// It is only ever dropped, so it leaves the end's auto traits to the cursor.
struct Share<T>(#[allow(dead_code, reason = "held for its drop")] Option<Owner<T>>);

// SAFETY: dropping the last share drops the items that remain.
unsafe impl<T: Send> Send for Share<T> {}
// SAFETY: nothing can be done with a reference to one.
unsafe impl<T> Sync for Share<T> {}
impl<T> UnwindSafe for Share<T> {}
impl<T> RefUnwindSafe for Share<T> {}
impl<T> Unpin for Share<T> {}

impl<T, S, R: Role> End<T, S, R> {
    /// # Safety
    ///
    /// As for [`Cursor::new`], where the ring lasts by `owner` or by a borrow in `S`.
    #[inline]
    pub(crate) unsafe fn new(ring: &Ring<impl Cells<Item = T>>, owner: Option<Owner<T>>) -> Self {
        // SAFETY: the caller's promise.
        Self { cursor: unsafe { Cursor::new(ring) }, _share: Share(owner), _storage: PhantomData }
    }

    /// The number of items at some instant of the call. For the producer it can only have fallen
    /// since, and for the consumer only risen.
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        let available = self.cursor.available();
        if R::WRITES { self.capacity() - available } else { available }
    }

    /// Whether the queue holds no items.
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the queue has no room.
    #[must_use]
    #[inline]
    pub fn is_full(&self) -> bool {
        self.len() == self.capacity()
    }

    /// The number of items that fit.
    #[must_use]
    #[inline]
    pub fn capacity(&self) -> usize {
        self.cursor.capacity()
    }

    /// Whether the other end has been dropped. If so, all that it did is visible.
    ///
    /// A consumer asks this first and then pops what is left: the other way round, it could
    /// miss a last item.
    #[must_use]
    pub fn is_abandoned(&self) -> bool {
        self.cursor.is_abandoned()
    }
}

impl<T, S, R: Role> fmt::Debug for End<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(if R::WRITES { "Producer" } else { "Consumer" })
            .field("len", &self.len())
            .field("capacity", &self.capacity())
            .finish_non_exhaustive()
    }
}

// Implemented here, not on the cursor, so that the compiler keeps the borrow in `S` alive until the
// end is dropped.
impl<T, S, R: Role> Drop for End<T, S, R> {
    #[inline]
    fn drop(&mut self) {
        self.cursor.abandon();
    }
}
