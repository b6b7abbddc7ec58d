//! The right to pop.

use core::fmt;
use core::marker::PhantomData;

use ringway_primitives::pause::Budget;
use ringway_primitives::{Miss, retry_while_busy};

use super::{Handle, Queue};

/// The one end that removes items, from [`Queue::consumer`].
///
/// ```
/// use ringway_mpsc::intrusive::{Link, Queue};
///
/// struct Job(Link, u32);
/// ringway_mpsc::impl_linked!(Job, 0);
///
/// let job = Job(Link::new(), 7);
/// let queue = Queue::new();
/// let mut consumer = queue.consumer().unwrap();
/// assert!(queue.consumer().is_none());
///
/// assert!(queue.push(&job).is_ok());
/// assert_eq!(consumer.peek().unwrap().1, 7);
/// assert!(consumer.pop().is_some() && consumer.is_empty());
/// ```
pub struct Consumer<'a, H: Handle> {
    queue: &'a Queue<H>,
    /// Turns off the automatic `Sync`, which `peek` would make wrong.
    _lends: PhantomData<*const ()>,
}

// SAFETY: the consumer takes handles out of the queue.
unsafe impl<H: Handle + Send> Send for Consumer<'_, H> {}
// SAFETY: a shared consumer gives out only references to items.
unsafe impl<H: Handle<Target: Sync> + Send> Sync for Consumer<'_, H> {}

impl<'a, H: Handle> Consumer<'a, H> {
    /// # Safety
    ///
    /// The queue must have no other consumer.
    pub(super) unsafe fn new(queue: &'a Queue<H>) -> Self {
        Self { queue, _lends: PhantomData }
    }

    /// Removes the oldest item, or returns `None` if the queue was empty at some instant of the
    /// call. It **may wait** for a producer that is in the middle of linking that item or the next.
    #[doc(alias = "dequeue", alias = "poll")]
    #[inline]
    pub fn pop(&mut self) -> Option<H> {
        // SAFETY: this is the only consumer, borrowed exclusively.
        let attempt = |budget| unsafe { self.queue.try_pop(budget) };
        attempt(Budget::FULL)
            .or_else(|| retry_while_busy(|| self.why(), || attempt(Budget::SPENT)).ok())
    }

    /// Like [`pop`](Self::pop), but returns `None` where that would wait. **Wait-free.**
    #[inline]
    pub fn try_pop(&mut self) -> Option<H> {
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.queue.try_pop(Budget::FULL) }
    }

    /// Borrows the oldest item. It **may wait** for a producer that is in the middle of linking it.
    #[must_use]
    #[inline]
    pub fn peek(&self) -> Option<&H::Target> {
        // SAFETY: popping takes `&mut self`, and the consumer is `Sync` only if the items are.
        retry_while_busy(|| self.why(), || unsafe { self.queue.try_peek() }).ok()
    }

    /// Whether the queue was empty at some instant of the call. **Wait-free.**
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    #[inline]
    fn why(&self) -> Miss {
        if self.is_empty() { Miss::WouldBlock } else { Miss::Busy }
    }
}

impl<H: Handle> fmt::Debug for Consumer<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Consumer").field(self.queue).finish()
    }
}

impl<H: Handle> Drop for Consumer<'_, H> {
    fn drop(&mut self) {
        self.queue.release_consumer();
    }
}
