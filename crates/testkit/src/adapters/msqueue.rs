//! The queues of `ringway-msqueue`.

use super::forward::{End, forward, shared, subject};
use crate::{Consumer, Facts, Producer, Storage};

macro_rules! adapt {
    ($name:ident: $($queue:ident)::+, $storage:ident) => {
        subject! {
            #[doc = concat!("[`ringway_msqueue", $("::", stringify!($queue),)+ "`].")]
            $name: Facts { frees_later: true, ..Facts::mpmc(Storage::$storage) },
            |shape, test| test(shared(&ringway_msqueue::$($queue)::+::new(), shape))
        }

        impl<T: Send> Producer<T> for End<&ringway_msqueue::$($queue)::+<T>> {
            forward!(unbounded_push, push_batch, unbounded_gauges);
        }

        impl<T: Send> Consumer<T> for End<&ringway_msqueue::$($queue)::+<T>> {
            forward!(pop, pop_batch, unbounded_gauges);
        }
    };
}

adapt!(HazardList: Queue, Nodes);
adapt!(HazardSegments: SegmentQueue, Blocks);
adapt!(EpochList: epoch::Queue, Nodes);
adapt!(EpochSegments: epoch::SegmentQueue, Blocks);
