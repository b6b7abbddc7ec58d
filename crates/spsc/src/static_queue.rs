//! The queue with its slots inline.

use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use ringway_primitives::const_fn;
use ringway_primitives::sync::AtomicBool;
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_ring_core::assert_capacity;

use crate::ring::{Borrowed, Cell, Ring};
use crate::{Consumer, Producer};

/// The producer of a [`StaticQueue`].
pub type StaticProducer<'a, T> = Producer<T, Borrowed<'a>>;

/// The consumer of a [`StaticQueue`].
pub type StaticConsumer<'a, T> = Consumer<T, Borrowed<'a>>;

/// A queue of `N` items that needs no allocator. It can live in a `static` or on the stack.
///
/// Every call is wait-free, so either end may be used in an interrupt handler.
///
/// ```
/// use ringway_spsc::StaticQueue;
///
/// static SAMPLES: StaticQueue<i16, 256> = StaticQueue::new();
///
/// let (mut producer, mut consumer) = SAMPLES.split().unwrap();
/// std::thread::spawn(move || producer.push(-3)).join().unwrap().unwrap();
/// assert_eq!(consumer.pop(), Some(-3));
/// assert!(SAMPLES.split().is_none());
/// ```
pub struct StaticQueue<T, const N: usize> {
    ring: Ring<[Cell<T>; N]>,
    #[allow(dead_code, reason = "not every target has `split`")]
    is_split: AtomicBool,
}

impl<T, const N: usize> StaticQueue<T, N> {
    const_fn! {
        /// Makes an empty queue. An `N` of 0 does not compile.
        ///
        /// ```compile_fail,E0080
        /// static NONE: ringway_spsc::StaticQueue<u8, 0> = ringway_spsc::StaticQueue::new();
        /// ```
        #[must_use]
        pub const fn new() -> Self {
            assert_capacity::<N>();
            let ring = Ring::new([const { Cell::uninit() }; N], N);
            Self { ring, is_split: AtomicBool::new(false) }
        }
    }

    /// Returns the two ends the first time it is called, and `None` after that. **Wait-free.**
    ///
    /// On a core without compare-and-swap it needs the `portable-atomic` feature, which
    /// [`split_mut`](Self::split_mut) does not.
    #[cfg(any(target_has_atomic = "ptr", feature = "portable-atomic"))]
    #[must_use]
    pub fn split(&self) -> Option<(StaticProducer<'_, T>, StaticConsumer<'_, T>)> {
        // Relaxed: the swap only picks a winner. Any earlier ends went with a `&mut` to the queue.
        // SAFETY: only one call wins, and the ends of `split_mut` cannot outlast its borrow.
        (!self.is_split.swap(true, Relaxed)).then(|| unsafe { self.ends() })
    }

    /// Returns the two ends, which borrow the queue exclusively. It cannot fail. **Wait-free.**
    ///
    /// Once they are gone it can be called again, and the new ends find the items left behind.
    ///
    /// ```
    /// let mut queue = ringway_spsc::StaticQueue::<u8, 4>::new();
    /// queue.split_mut().0.push(7).unwrap();
    /// assert_eq!(queue.split_mut().1.pop(), Some(7));
    /// ```
    #[must_use]
    pub fn split_mut(&mut self) -> (StaticProducer<'_, T>, StaticConsumer<'_, T>) {
        // SAFETY: the exclusive borrow shows that no other ends are in use.
        unsafe { self.ends() }
    }

    /// # Safety
    ///
    /// No other ends of the queue may be used from now on, while these last.
    unsafe fn ends(&self) -> (StaticProducer<'_, T>, StaticConsumer<'_, T>) {
        for side in [&self.ring.shared.head, &self.ring.shared.tail] {
            side.notes.is_abandoned.store(false, Relaxed);
        }
        // SAFETY: the caller's promise, and `Borrowed` ties the end to the ring.
        let producer = unsafe { Producer::new(&self.ring, None) };
        // SAFETY: likewise.
        (producer, unsafe { Consumer::new(&self.ring, None) })
    }

    /// The number of items that fit: `N`.
    #[must_use]
    pub const fn capacity(&self) -> usize {
        N
    }
}

impl<T, const N: usize> Default for StaticQueue<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T, const N: usize> fmt::Debug for StaticQueue<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StaticQueue").field("capacity", &N).finish_non_exhaustive()
    }
}

impl<T, const N: usize> UnwindSafe for StaticQueue<T, N> {}
impl<T, const N: usize> RefUnwindSafe for StaticQueue<T, N> {}
