//! The general channel, through its public calls.

#![cfg(not(loom))]

#[macro_use]
mod kinds;

mod batches;
mod calls;
#[cfg(all(target_os = "linux", not(miri)))]
#[path = "../../../channel/tests/channels/clock.rs"]
mod clock;
mod closing;
#[cfg(all(target_os = "linux", not(miri)))]
mod cpu;
mod errors;
mod fairness;
mod large_items;
mod misuse;
mod readiness;
mod rendezvous;
#[cfg(all(target_os = "linux", not(miri)))]
#[path = "../../../channel/tests/channels/scenes.rs"]
mod scenes;
mod selection;
#[cfg(ringway_steps)]
mod steps;
#[cfg(all(feature = "stream", feature = "sink"))]
mod streams;
#[allow(dead_code, reason = "the typed channels' tests use the rest")]
#[path = "../../../channel/tests/channels/support.rs"]
mod support;
mod syntax;
mod tasks;
mod thread_exit;
#[cfg(all(ringway_steps, target_os = "linux"))]
mod timer_thread;
mod timers;
mod traffic;
mod traits;

use ringway_testkit::{heap::Counting, suite};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

suite!(ring: AnyRingChannel, bounded, heap_ring);
suite!(msqueue: AnyMsqueueChannel, unbounded, blocks);
