//! The five channels, through their public calls.
//!
//! A topic is written once, and compiled for each channel that it applies to. It finds that
//! channel's `channel` constructor and handle types in its parent module.

#![cfg(not(loom))]
#![allow(clippy::duplicate_mod, reason = "a topic is compiled once for each channel")]

#[cfg(all(target_os = "linux", not(miri)))]
mod clock;
mod drop_in;
#[cfg(ringway_steps)]
mod interrupt;
#[cfg(all(target_os = "linux", target_env = "gnu", not(any(miri, ringway_steps))))]
mod plugin;
#[cfg(all(target_os = "linux", not(miri)))]
mod scenes;
mod support;
mod tally;
#[cfg(ringway_steps)]
mod vigil;

#[global_allocator]
static ALLOCATOR: ringway_testkit::heap::Counting = ringway_testkit::heap::Counting;

/// Gives a channel the topics that all five share, and then those listed.
macro_rules! topics {
    ($($topic:ident),*) => {
        topics!(@modules calls, disconnection, executors, polling, thread_exit, waiting, $($topic),*);
        topics!(@modules async_batches, closing, destructors, large_items, sinks, streams, wakers);
        #[cfg(all(target_os = "linux", not(miri)))]
        mod cpu;
        #[cfg(ringway_steps)]
        topics!(@modules frozen, steps);
    };
    (@modules $($topic:ident),* $(,)?) => {
        $(
            #[allow(unused_mut, reason = "only a single end's async calls take `&mut self`")]
            mod $topic;
        )*
    };
}

/// Gives a side whose waiters compete the topics that are written once for senders and receivers.
macro_rules! rivals {
    ($name:ident, $side:literal) => {
        #[path = "."]
        mod $name {
            #[cfg(all(target_os = "linux", not(miri)))]
            mod crowd;
            #[path = $side]
            mod side;
            mod turns;
        }
    };
}

/// Never compiled. rustfmt does not look inside a macro, so it finds the topics here.
#[cfg(any())]
#[path = "."]
mod formatted {
    mod allocations;
    mod async_batches;
    mod bounded;
    mod calls;
    mod closing;
    mod cpu;
    mod crowd;
    mod destructors;
    mod disconnection;
    mod executors;
    mod frozen;
    mod large_items;
    mod many_receivers;
    mod many_senders;
    mod polling;
    mod polling_sends;
    mod receiving_side;
    mod rival_senders;
    mod sending_side;
    mod sinks;
    mod steps;
    mod streams;
    mod thread_exit;
    mod turns;
    mod unbounded;
    mod waiting;
    mod wakers;
    mod weak_senders;
}

#[path = "."]
mod spsc {
    use ringway_spsc::channel::{Receiver, Sender, bounded as channel};

    topics!(bounded, allocations, polling_sends);
}

#[path = "."]
mod bounded_mpsc {
    use ringway_mpsc::channel::{Receiver, Sender, bounded as channel};

    topics!(bounded, allocations, polling_sends, many_senders, weak_senders, rival_senders);
    rivals!(senders, "sending_side.rs");
}

#[path = "."]
mod unbounded_mpsc {
    use ringway_mpsc::channel::{UnboundedReceiver as Receiver, UnboundedSender as Sender};

    fn channel<T>(_capacity: usize) -> (Sender<T>, Receiver<T>) {
        ringway_mpsc::channel::unbounded()
    }

    topics!(unbounded, many_senders, weak_senders);
}

#[path = "."]
mod mpmc {
    use ringway_mpmc::channel::{Receiver, Sender, bounded as channel};

    topics!(
        bounded,
        allocations,
        polling_sends,
        many_senders,
        weak_senders,
        rival_senders,
        many_receivers
    );
    rivals!(senders, "sending_side.rs");
    rivals!(receivers, "receiving_side.rs");
}

#[path = "."]
mod msqueue {
    use ringway_msqueue::channel::{Receiver, Sender};

    fn channel<T>(_capacity: usize) -> (Sender<T>, Receiver<T>) {
        ringway_msqueue::channel::unbounded()
    }

    topics!(unbounded, many_senders, weak_senders, many_receivers);
    rivals!(receivers, "receiving_side.rs");
}
