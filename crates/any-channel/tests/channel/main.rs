//! The general channel, through its public calls.
//!
//! What it shares with the typed channels is tested beside them, in `ringway-channel`. The steps build
//! leaves out the topics on time, size and syntax, which would only run again there.

#![cfg(not(loom))]

#[macro_use]
mod kinds;

mod batches;
mod calls;
#[cfg(not(ringway_steps))]
mod careless;
#[cfg(all(target_os = "linux", not(any(miri, ringway_steps))))]
#[path = "../../../channel/tests/channels/clock.rs"]
mod clock;
mod closing;
#[cfg(all(target_os = "linux", target_arch = "x86_64", not(any(miri, ringway_steps))))]
mod copies;
#[cfg(all(target_os = "linux", not(any(miri, ringway_steps))))]
mod cpu;
#[cfg(all(target_os = "linux", not(any(miri, ringway_steps))))]
mod crowd;
#[cfg(not(ringway_steps))]
mod errors;
mod fairness;
mod handles;
#[cfg(ringway_steps)]
#[path = "../../../channel/tests/channels/interrupt.rs"]
mod interrupt;
#[cfg(not(ringway_steps))]
mod large_items;
mod misuse;
mod readiness;
mod rendezvous;
#[cfg(all(target_os = "linux", not(any(miri, ringway_steps))))]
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
#[cfg(not(ringway_steps))]
mod syntax;
mod tasks;
mod thread_exit;
#[cfg(all(ringway_steps, target_os = "linux"))]
mod timer_thread;
mod timers;
mod traffic;
#[cfg(not(ringway_steps))]
mod traits;
#[cfg(not(ringway_steps))]
mod weight;

use ringway_testkit::{heap::Counting, suite};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

suite!(ring: AnyRingChannel, bounded, heap_ring);
suite!(msqueue: AnyMsqueueChannel, unbounded, blocks);
