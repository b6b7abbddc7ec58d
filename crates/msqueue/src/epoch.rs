//! The same two queues, with their memory reclaimed by crossbeam-epoch.
//!
//! A thread that is paused inside a call holds up no other call, but nothing retired meanwhile is
//! freed until it resumes, so memory grows with the traffic. These queues share one collector,
//! which nothing else uses, so a pause in one delays them all. The hazard-pointer queues have no
//! such weakness.

use crate::api::queue;
use crate::classic::Classic;
use crate::reclaim::EpochGuard;
use crate::segmented::Segmented;

queue! {
    /// Michael and Scott's unbounded lock-free queue, on epochs. It allocates a node for each item.
    Queue, IntoIter, Classic, EpochGuard, "ringway_msqueue::epoch::Queue"
}

queue! {
    /// An unbounded lock-free queue of 16 KiB segments, on epochs.
    SegmentQueue, SegmentIntoIter, Segmented, EpochGuard, "ringway_msqueue::epoch::SegmentQueue"
}
