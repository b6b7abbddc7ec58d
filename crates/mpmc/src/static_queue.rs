//! The sequence ring, with its slots inline.

use ringway_primitives::const_fn;
use ringway_ring_core::{InlineSlots, Ring};

use crate::RingQueue;

/// A queue of `N` items for any number of producers and consumers that needs no allocator.
///
/// It has the guarantees of [`Queue`](crate::Queue), and its calls except `grow`. An interrupt or
/// signal handler must use only the `try_` calls: an exact call could wait for ever for the code
/// that it interrupted.
///
/// ```
/// use ringway_mpmc::StaticQueue;
///
/// static EVENTS: StaticQueue<u32, 8> = StaticQueue::new();
///
/// std::thread::spawn(|| EVENTS.push(7).unwrap()).join().unwrap();
/// assert_eq!(EVENTS.pop(), Some(7));
/// ```
pub type StaticQueue<T, const N: usize> = RingQueue<InlineSlots<T, N>>;

impl<T, const N: usize> StaticQueue<T, N> {
    const_fn! {
        /// Makes an empty queue. An `N` of 0 does not compile.
        ///
        /// ```compile_fail,E0080
        /// static NONE: ringway_mpmc::StaticQueue<u8, 0> = ringway_mpmc::StaticQueue::new();
        /// ```
        #[must_use]
        pub const fn new() -> Self {
            Self { ring: Ring::inline() }
        }
    }

    /// The number of items that fit. **Wait-free.**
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

/// The items of a [`StaticQueue`], from oldest to newest.
///
/// ```
/// let queue = ringway_mpmc::StaticQueue::<_, 4>::new();
/// assert_eq!(queue.push_slice(&[1, 2]), 2);
/// assert!(queue.into_iter().eq([1, 2]));
/// ```
pub type StaticIntoIter<T, const N: usize> = ringway_primitives::IntoIter<StaticQueue<T, N>>;
