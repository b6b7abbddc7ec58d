//! The sequence ring, on the heap.

use ringway_ring_core::{CapacityError, HeapSlots, Ring, or_panic};

use crate::RingQueue;

/// A bounded queue for any number of producers and consumers.
///
/// It is not lock-free: a thread that is paused between claiming a slot and finishing with it holds
/// up that slot. The exact calls then spin, yield and, with `std`, nap until it resumes. The `try_`
/// calls give up instead. [`LockFreeQueue`](crate::LockFreeQueue) never waits.
///
/// ```
/// use ringway_mpmc::Queue;
///
/// let queue = Queue::new(100);
/// std::thread::scope(|scope| {
///     scope.spawn(|| queue.push(1).unwrap());
///     scope.spawn(|| queue.push(2).unwrap());
/// });
/// assert_eq!(queue.into_iter().sum::<i32>(), 3);
/// ```
#[doc(alias = "ArrayQueue")]
pub type Queue<T> = RingQueue<HeapSlots<T>>;

impl<T> Queue<T> {
    /// Makes a queue that holds exactly `capacity` items. Only this and `grow` allocate.
    ///
    /// # Panics
    ///
    /// If `capacity` is 0 or too large to allocate.
    #[must_use]
    #[track_caller]
    pub fn new(capacity: usize) -> Self {
        or_panic(Self::try_new(capacity))
    }

    /// Like [`new`](Self::new), but returns an error where that panics.
    ///
    /// ```
    /// let error = ringway_mpmc::Queue::<u8>::try_new(0).unwrap_err();
    /// assert_eq!(error.to_string(), "queue capacity must be at least 1");
    /// ```
    pub fn try_new(capacity: usize) -> Result<Self, CapacityError> {
        Ring::on_heap(capacity).map(|ring| Self { ring })
    }

    /// Makes a queue whose capacity is `capacity` rounded up to a power of two.
    ///
    /// # Panics
    ///
    /// If `capacity` is 0 or too large to allocate.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(ringway_mpmc::Queue::<u8>::at_least(1000).capacity(), 1024);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn at_least(capacity: usize) -> Self {
        Self::new(match capacity {
            0 => 0,
            _ => capacity.checked_next_power_of_two().unwrap_or(usize::MAX),
        })
    }

    /// Raises the capacity to `capacity`, keeping the items and their order.
    ///
    /// It does nothing if the queue is already that large, and leaves the queue as it was on an
    /// error. It needs the queue to itself, so it never waits.
    ///
    /// ```
    /// let mut queue = ringway_mpmc::Queue::new(1);
    /// queue.push('a').unwrap();
    /// queue.grow(2)?;
    /// queue.push('b').unwrap();
    /// assert!(queue.iter().eq(&['a', 'b']));
    /// # Ok::<(), ringway_mpmc::CapacityError>(())
    /// ```
    pub fn grow(&mut self, capacity: usize) -> Result<(), CapacityError> {
        if capacity > self.capacity() {
            for item in core::mem::replace(self, Self::try_new(capacity)?) {
                assert!(self.push(item).is_ok(), "a larger queue has room for every item");
            }
        }
        Ok(())
    }

    /// The number of items that fit. **Wait-free.**
    #[must_use]
    pub fn capacity(&self) -> usize {
        self.ring.capacity()
    }
}

/// The items of a [`Queue`], from oldest to newest.
///
/// ```
/// let queue = ringway_mpmc::Queue::new(4);
/// assert_eq!(queue.push_slice(&[1, 2]), 2);
/// assert!(queue.into_iter().eq([1, 2]));
/// ```
pub type IntoIter<T> = ringway_primitives::IntoIter<Queue<T>>;
