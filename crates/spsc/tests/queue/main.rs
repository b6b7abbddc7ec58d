//! The shared suite on each queue of this crate, and tests of the calls that only they have.

#![cfg(not(loom))]

mod chunks;
mod ends;
mod io;
mod statics;

use ringway_testkit::{heap::Counting, suite};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

suite!(heap: Spsc, bounded, heap_ring, whole, queue);
suite!(inline: StaticSpsc, bounded, whole, queue);
suite!(channel: SpscChannel, bounded, heap_ring);
