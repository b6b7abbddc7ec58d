//! The Michael-Scott queues, on hazard pointers and on epochs.

use std::sync::Arc;

use ringway_bench_harness::contender;
use ringway_msqueue::{Queue, SegmentQueue, epoch};

macro_rules! shared_queues {
    ($($type:ident = $name:literal, $queue:ty;)*) => {$(
        contender! {
            $type = $name, (Arc<$queue>, Arc<$queue>),
            open: |shape| shape.shared(<$queue>::new()),
            put: |tx, item| tx.push(item),
            pop: |rx| rx.pop(),
        }
    )*};
}

shared_queues! {
    List = "ringway Queue", Queue<T>;
    Segment = "ringway SegmentQueue", SegmentQueue<T>;
    EpochList = "epoch::Queue", epoch::Queue<T>;
    EpochSegment = "epoch::SegmentQueue", epoch::SegmentQueue<T>;
}
