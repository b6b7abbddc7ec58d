//! The queues on hazard pointers.

use crate::ListQueue;
use crate::classic::Single;
use crate::reclaim::HazardGuard;
use crate::segmented::Segment;

/// Michael and Scott's unbounded lock-free queue, on hazard pointers.
///
/// It allocates a node for each item, and holds one small node while it is empty.
/// [`SegmentQueue`] gives the same guarantees and is several times faster.
///
/// ```
/// let queue = ringway_msqueue::Queue::new();
/// std::thread::scope(|scope| {
///     scope.spawn(|| queue.push(1));
///     scope.spawn(|| queue.push(2));
/// });
/// assert_eq!(queue.into_iter().sum::<i32>(), 3);
/// ```
pub type Queue<T> = ListQueue<Single<T>, HazardGuard>;

/// The items of a [`Queue`], from oldest to newest.
pub type IntoIter<T> = ringway_primitives::IntoIter<Queue<T>>;

/// An unbounded lock-free queue of segments, on hazard pointers.
///
/// Segments start small, grow to 16 KiB while a backlog lasts, and shrink when it is drained. A paused
/// thread holds up nobody: see [how memory is freed](crate#how-memory-is-freed).
///
/// ```
/// let queue = ringway_msqueue::SegmentQueue::new();
/// std::thread::scope(|scope| {
///     scope.spawn(|| queue.push(1));
///     scope.spawn(|| queue.push(2));
/// });
/// assert_eq!(queue.into_iter().sum::<i32>(), 3);
/// ```
#[doc(alias = "SegQueue")]
pub type SegmentQueue<T> = ListQueue<Segment<T>, HazardGuard>;

/// The items of a [`SegmentQueue`], from oldest to newest.
pub type SegmentIntoIter<T> = ringway_primitives::IntoIter<SegmentQueue<T>>;
