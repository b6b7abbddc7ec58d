//! The five typed channels, and what the general channel shares with them, through their public calls.
//!
//! A topic is written once, and compiled for each channel that it applies to. It finds that
//! channel's `channel` constructor and handle types in its parent module. The steps build leaves out
//! the topics on time, stack and executors, which would only run again there.

#![cfg(not(loom))]
#![allow(clippy::duplicate_mod, reason = "a topic is compiled once for each channel")]

#[cfg(not(ringway_steps))]
mod careless;
#[cfg(all(target_os = "linux", not(any(miri, ringway_steps))))]
mod clock;
mod debug;
mod drop_in;
#[cfg(ringway_steps)]
mod interrupt;
#[cfg(all(target_os = "linux", target_env = "gnu", not(any(miri, ringway_steps))))]
mod plugin;
#[cfg(not(ringway_steps))]
mod runtime;
#[cfg(all(target_os = "linux", not(any(miri, ringway_steps))))]
mod scenes;
mod support;
mod tally;
#[cfg(ringway_steps)]
mod task_spin;

#[global_allocator]
static ALLOCATOR: ringway_testkit::heap::Counting = ringway_testkit::heap::Counting;

/// Gives a typed channel the topics that all five share, and then those listed. After `only`, it gives
/// just those listed.
macro_rules! topics {
    ($($topic:ident),*) => {
        topics!(only calls, disconnection, polling, thread_exit, waiting, $($topic),*);
        topics!(only async_batches, closing, destructors, draining, handles, sinks, streams, wakers);
        #[cfg(not(ringway_steps))]
        topics!(only executors, large_items);
        #[cfg(all(target_os = "linux", not(any(miri, ringway_steps))))]
        mod cpu;
        #[cfg(ringway_steps)]
        topics!(only frozen, steps);
    };
    (only $($topic:ident),+ $(,)?) => {
        $(
            #[allow(unused_mut, reason = "only a single end's async calls take `&mut self`")]
            mod $topic;
        )+
    };
}

/// Gives a side whose waiters compete the topics that are written once for senders and receivers.
macro_rules! rivals {
    ($name:ident, $side:literal $(, $timed:ident)?) => {
        #[path = "."]
        mod $name {
            $(
                #[cfg(all(target_os = "linux", not(any(miri, ringway_steps))))]
                mod $timed;
            )?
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
    mod draining;
    mod executors;
    mod forcing;
    mod frozen;
    mod frozen_rival;
    mod handles;
    mod large_items;
    mod many_receivers;
    mod many_senders;
    mod polling;
    mod polling_sends;
    mod receiving_side;
    mod rival_senders;
    mod sending_side;
    mod sending_wakers;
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

    topics!(bounded, allocations, polling_sends, sending_wakers);
}

#[path = "."]
mod bounded_mpsc {
    use ringway_mpsc::channel::{Receiver, Sender, bounded as channel};

    topics!(bounded, allocations, polling_sends, many_senders, weak_senders, rival_senders);
    topics!(only sending_wakers, frozen_rival);
    rivals!(senders, "sending_side.rs", crowd);
}

#[path = "."]
mod unbounded_mpsc {
    use ringway_mpsc::channel::{UnboundedReceiver as Receiver, UnboundedSender as Sender};

    fn channel<T>(_capacity: usize) -> (Sender<T>, Receiver<T>) {
        ringway_mpsc::channel::unbounded()
    }

    topics!(unbounded, many_senders, weak_senders, frozen_rival);
}

#[path = "."]
mod mpmc {
    use ringway_mpmc::channel::{Receiver, Sender, bounded as channel};

    topics!(bounded, allocations, polling_sends, many_senders, weak_senders, rival_senders);
    topics!(only sending_wakers, frozen_rival, many_receivers, forcing);
    rivals!(senders, "sending_side.rs", crowd);
    rivals!(receivers, "receiving_side.rs", crowd);
}

#[path = "."]
mod msqueue {
    use ringway_msqueue::channel::{Receiver, Sender};

    fn channel<T>(_capacity: usize) -> (Sender<T>, Receiver<T>) {
        ringway_msqueue::channel::unbounded()
    }

    topics!(unbounded, many_senders, weak_senders, frozen_rival, many_receivers);
    rivals!(receivers, "receiving_side.rs", crowd);
}

#[path = "."]
mod any_ring {
    use ringway_any_channel::{Receiver, Sender, bounded as channel};

    topics!(only draining, handles, wakers, sending_wakers, frozen_rival, forcing);
    rivals!(senders, "sending_side.rs");
    rivals!(receivers, "receiving_side.rs");
}

#[path = "."]
mod any_msqueue {
    use ringway_any_channel::{Receiver, Sender};

    fn channel<T>(_capacity: usize) -> (Sender<T>, Receiver<T>) {
        ringway_any_channel::unbounded()
    }

    topics!(only draining, handles, wakers, frozen_rival);
    rivals!(receivers, "receiving_side.rs");
}

#[path = "."]
mod any_rendezvous {
    use ringway_any_channel::{Receiver, Sender};

    fn channel<T>(_capacity: usize) -> (Sender<T>, Receiver<T>) {
        ringway_any_channel::bounded(0)
    }

    topics!(only handles, wakers, sending_wakers);
}
