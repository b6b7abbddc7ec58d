//! The five channels, through their public calls.
//!
//! A topic is written once, and compiled for each channel that it applies to. It finds that
//! channel's `channel` constructor and handle types in its parent module.

#![cfg(not(loom))]
#![allow(clippy::duplicate_mod, reason = "a topic is compiled once for each channel")]

mod drop_in;
mod support;

/// Gives a channel the topics that all five share, and then those listed.
macro_rules! topics {
    ($($topic:ident),*) => {
        topics!(@modules calls, disconnection, executors, polling, thread_exit, waiting, $($topic),*);
        #[cfg(all(target_os = "linux", not(miri)))]
        mod cpu;
        #[cfg(ringway_steps)]
        mod steps;
    };
    (@modules $($topic:ident),* $(,)?) => {
        $(
            #[allow(unused_mut, reason = "only a single end's async calls take `&mut self`")]
            mod $topic;
        )*
    };
}

/// Never compiled. rustfmt does not look inside a macro, so it finds the topics here.
#[cfg(any())]
#[path = "."]
mod formatted {
    mod bounded;
    mod calls;
    mod cpu;
    mod disconnection;
    mod executors;
    mod many_receivers;
    mod many_senders;
    mod polling;
    mod polling_sends;
    mod rival_senders;
    mod steps;
    mod thread_exit;
    mod unbounded;
    mod waiting;
}

#[path = "."]
mod spsc {
    use ringway_spsc::channel::{Receiver, Sender, bounded as channel};

    topics!(bounded, polling_sends);
}

#[path = "."]
mod bounded_mpsc {
    use ringway_mpsc::channel::{Receiver, Sender, bounded as channel};

    topics!(bounded, polling_sends, many_senders, rival_senders);
}

#[path = "."]
mod unbounded_mpsc {
    use ringway_mpsc::channel::{UnboundedReceiver as Receiver, UnboundedSender as Sender};

    fn channel<T>(_capacity: usize) -> (Sender<T>, Receiver<T>) {
        ringway_mpsc::channel::unbounded()
    }

    topics!(unbounded, many_senders);
}

#[path = "."]
mod mpmc {
    use ringway_mpmc::channel::{Receiver, Sender, bounded as channel};

    topics!(bounded, polling_sends, many_senders, rival_senders, many_receivers);
}

#[path = "."]
mod msqueue {
    use ringway_msqueue::channel::{Receiver, Sender};

    fn channel<T>(_capacity: usize) -> (Sender<T>, Receiver<T>) {
        ringway_msqueue::channel::unbounded()
    }

    topics!(unbounded, many_senders, many_receivers);
}
