//! Loom models of the channels. A lost wake shows as a deadlock, or as a task that is left pending.
//!
//! Here a waiting call does not spin first, a timed one runs out as soon as it would sleep, and a
//! waiter is starving once it has been overtaken once.

#![cfg(loom)]
#![allow(clippy::duplicate_mod, reason = "a topic is compiled once for each channel")]

mod fairness;
mod handles;
mod line;
mod parker;
mod race;
mod slot;
mod support;
mod tokens;
mod waking;

macro_rules! flavors {
    ($($name:ident: $channel:expr, $preemptions:literal => $($topic:ident),+;)*) => {$(
        #[path = "."]
        mod $name {
            const PREEMPTIONS: usize = $preemptions;

            /// A new channel, of capacity 1 if it has one.
            macro_rules! channel {
                () => {
                    $channel
                };
            }

            $(
                #[allow(unused_mut, reason = "only a single end's async calls take `&mut self`")]
                mod $topic;
            )+
        }
    )*};
}

/// Never compiled. rustfmt does not look inside a macro, so it finds the topics here.
#[cfg(any())]
#[path = "."]
mod formatted {
    mod flavor;
    mod full;
}

flavors! {
    spsc: ringway_spsc::channel::bounded(1), 3 => flavor, full;
    bounded_mpsc: ringway_mpsc::channel::bounded(1), 3 => flavor, full;
    unbounded_mpsc: ringway_mpsc::channel::unbounded(), 3 => flavor;
    mpmc: ringway_mpmc::channel::bounded(1), 3 => flavor, full;
    // Setting up hazard pointers multiplies the steps of a channel's first call.
    msqueue: ringway_msqueue::channel::unbounded(), 1 => flavor;
}

/// The case that the plain rings with a single consumer have.
#[test]
fn both_second_calls_never_fail() {
    use ringway_testkit::adapters::{AnyRingChannel, BoundedMpscChannel, MpmcChannel, SpscChannel};
    use ringway_testkit::promises::both_second_calls_can_fail;

    assert!(!both_second_calls_can_fail::<SpscChannel>(false));
    assert!(!both_second_calls_can_fail::<BoundedMpscChannel>(false));
    assert!(!both_second_calls_can_fail::<MpmcChannel>(false));
    assert!(!both_second_calls_can_fail::<AnyRingChannel>(false));
}
