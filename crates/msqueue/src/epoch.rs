//! The same two queues, with their memory reclaimed by crossbeam-epoch.
//!
//! A thread that is paused inside a call holds up no other call, but nothing retired meanwhile is
//! freed until it resumes, so memory grows with the traffic. These queues share one collector,
//! which nothing else uses, so a pause in one delays them all. While much waits to be freed, calls
//! yield their threads now and then. The hazard-pointer queues have neither weakness.

use crate::ListQueue;
use crate::classic::Single;
use crate::reclaim::EpochGuard;
use crate::segmented::Segment;

/// Michael and Scott's unbounded lock-free queue, on epochs. It allocates a node for each item.
///
/// ```
/// let queue = ringway_msqueue::epoch::Queue::new();
/// std::thread::scope(|scope| {
///     scope.spawn(|| queue.push(1));
///     scope.spawn(|| queue.push(2));
/// });
/// assert_eq!(queue.into_iter().sum::<i32>(), 3);
/// ```
pub type Queue<T> = ListQueue<Single<T>, EpochGuard>;

/// The items of a [`Queue`], from oldest to newest.
pub type IntoIter<T> = ringway_primitives::IntoIter<Queue<T>>;

/// An unbounded lock-free queue of segments of up to 16 KiB, on epochs.
///
/// ```
/// let queue = ringway_msqueue::epoch::SegmentQueue::new();
/// std::thread::scope(|scope| {
///     scope.spawn(|| queue.push(1));
///     scope.spawn(|| queue.push(2));
/// });
/// assert_eq!(queue.into_iter().sum::<i32>(), 3);
/// ```
pub type SegmentQueue<T> = ListQueue<Segment<T>, EpochGuard>;

/// The items of a [`SegmentQueue`], from oldest to newest.
pub type SegmentIntoIter<T> = ringway_primitives::IntoIter<SegmentQueue<T>>;
