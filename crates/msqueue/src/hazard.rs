//! The queues on hazard pointers.

use crate::api::queue;
use crate::classic::Classic;
use crate::reclaim::HazardGuard;
use crate::segmented::Segmented;

queue! {
    /// Michael and Scott's unbounded lock-free queue, on hazard pointers.
    ///
    /// It allocates a node for each item, and holds one small node while it is empty.
    /// [`SegmentQueue`] gives the same guarantees and is several times faster.
    Queue, IntoIter, Classic, HazardGuard, "ringway_msqueue::Queue"
}

queue! {
    /// An unbounded lock-free queue of 16 KiB segments, on hazard pointers.
    ///
    /// A paused thread holds up nobody, and keeps at most three segments from being freed, beside any
    /// that it was itself in the middle of freeing.
    #[doc(alias = "SegQueue")]
    SegmentQueue, SegmentIntoIter, Segmented, HazardGuard, "ringway_msqueue::SegmentQueue"
}
