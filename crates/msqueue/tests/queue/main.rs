//! The shared suite on each queue of this crate, and tests of the calls that only they have.

#![cfg(not(loom))]

mod api;
#[cfg(ringway_steps)]
mod frozen_memory;

use ringway_testkit::{heap::Counting, suite};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

suite!(hazard_list: HazardList, unbounded, queue);
suite!(hazard_segments: HazardSegments, unbounded, blocks, queue);
suite!(epoch_list: EpochList, unbounded, queue);
suite!(epoch_segments: EpochSegments, unbounded, blocks, queue);
suite!(channel: MsqueueChannel, unbounded, blocks);
