//! A task whose items keep coming while it spins.

use std::sync::Arc;
use std::sync::mpsc::RecvError;

use ringway_mpmc::channel::bounded;
use ringway_testkit::watchdog;

use crate::interrupt::interrupt;
use crate::support::{Flag, poll, ready};

/// Polls 3000 receives once each, and runs `between` after every one. An item comes a few looks into a
/// poll. Returns how many polls woke their own task before that.
fn turns_given(capacity: usize, between: impl Fn()) -> usize {
    let (sender, receiver) = bounded(capacity);
    let gives_way = |_: &u32| {
        let (sender, flag) = (sender.clone(), Arc::<Flag>::default());
        let mut future = Box::pin(receiver.recv_async());
        let is_sent = interrupt(12, || poll(&mut future, flag.clone()), move || sender.send(()));
        drop(future);
        _ = receiver.try_recv();
        between();
        is_sent.is_none() && flag.is_woken()
    };
    (0..3000).filter(gives_way).count()
}

#[test]
fn it_gives_its_executor_a_turn_now_and_then() {
    watchdog(|| assert!(matches!(turns_given(7, || ()), 2..=3)));
}

#[test]
fn it_does_not_spin_on_a_roomy_channel() {
    watchdog(|| assert_eq!(turns_given(8, || ()), 0));
}

#[test]
fn a_closed_channel_answers_its_first_poll_all_the_same() {
    let poll_closed = || {
        let (_, receiver) = bounded::<()>(1);
        assert_eq!(ready(receiver.recv_async()), Err(RecvError));
    };
    watchdog(|| {
        turns_given(1, poll_closed);
    });
}
