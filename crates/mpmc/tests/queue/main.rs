//! The shared suite on each queue of this crate, and tests of the calls that only they have.

#![cfg(not(loom))]

mod api;
mod waiting;

use ringway_testkit::{heap::Counting, suite};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

suite!(heap: Mpmc, bounded, heap_ring, whole, queue);
suite!(inline: StaticMpmc, bounded, whole, queue);
suite!(lock_free: LockFreeMpmc, bounded, heap_ring, queue);
suite!(channel: MpmcChannel, bounded, heap_ring);
