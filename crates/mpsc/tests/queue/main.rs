//! The shared suite on each queue of this crate, and tests of the calls that only they have.

#![cfg(not(loom))]

mod allocator;
#[cfg(ringway_steps)]
mod blocks;
mod ends;
mod links;

use ringway_testkit::{heap::Counting, suite};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

suite!(bounded: BoundedMpsc, bounded, heap_ring, whole, queue);
suite!(unbounded: UnboundedMpsc, unbounded, blocks, small, queue);
suite!(linked: LinkedMpsc, unbounded, small, queue);
suite!(intrusive: IntrusiveMpsc, unbounded, queue);
suite!(bounded_channel: BoundedMpscChannel, bounded, heap_ring);
suite!(unbounded_channel: UnboundedMpscChannel, unbounded, blocks, small);
