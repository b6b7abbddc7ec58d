//! Selections: one claim over several seats, promises, and wakes that go unused.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Wake, Waker};

use ringway_any_channel::{bounded, select};

use crate::rendezvous::{agree, delivered, open};
use crate::{
    Channel, LONG, break_promise, race, race_within, receive, select_receive, select_send, send,
};

type Pair = [Channel; 2];

fn two() -> Pair {
    [open(), open()]
}

fn receive_either([first, second]: &Pair) -> Option<u8> {
    select! { recv(first.1) -> got => got.ok(), recv(second.1) -> got => got.ok() }
}

#[test]
fn a_selection_meets_a_plain_call_or_another_selection() {
    race(open, [|c| select_send(c, 1), receive], delivered);
    race(open, [|c| send(c, 1), select_receive], delivered);
    race(open, [|c| select_send(c, 1), select_receive], delivered);
}

#[test]
fn only_one_of_two_senders_claims_a_selection() {
    fn offer((sender, _): &Channel, item: u8) -> Option<u8> {
        sender.try_send(item).ok().map(|()| item)
    }

    let timed = |[first, second]: &Pair| {
        select! {
            recv(first.1) -> got => got.ok(),
            recv(second.1) -> got => got.ok(),
            default(LONG) => None,
        }
    };
    race(two, [|p| offer(&p[0], 1), |p| offer(&p[1], 2), timed], |_, [first, second, got]| {
        assert!(first.into_iter().chain(second).eq(got));
    });
}

#[test]
fn a_sender_that_loses_the_claim_is_met_next_time() {
    let both = |p: &Pair| Some(receive_either(p)? + receive_either(p)?);
    race(two, [|p| send(&p[0], 1), |p| send(&p[1], 2), both], |_, moved| {
        assert_eq!(moved, [Some(1), Some(2), Some(3)]);
    });
}

#[test]
fn crossed_selections_agree_on_one_meeting() {
    fn exchange(out: &Channel, back: &Channel, item: u8) -> Option<u8> {
        select! {
            send(out.0, item) -> sent => sent.ok().map(|()| item),
            recv(back.1) -> got => got.ok(),
        }
    }

    race(two, [|[a, b]| exchange(a, b, 1), |[a, b]| exchange(b, a, 2)], |_, [first, second]| {
        assert!(first.is_some() && first == second);
    });
    race(open, [|c| exchange(c, c, 1), |c| exchange(c, c, 2)], agree);
}

#[test]
fn a_receiver_outlasts_a_broken_promise() {
    let sending = |c: &Channel| break_promise(c).or_else(|| send(c, 1));
    race(open, [sending, receive], delivered);
    race(open, [sending, select_receive], delivered);
}

#[test]
fn selections_that_give_up_agree_on_whether_they_met() {
    let timed_send = |c: &Channel| select! { send(c.0, 1) -> _ => Some(1), default(LONG) => None };
    let timed_receive =
        |c: &Channel| select! { recv(c.1) -> got => got.ok(), default(LONG) => None };
    race(open, [timed_send, timed_receive], agree);
    race(open, [timed_send, |c| c.1.recv_timeout(LONG).ok()], agree);
    race(open, [timed_send, |c| c.1.try_recv().ok()], agree);
    race(open, [timed_send, |c| select! { recv(c.1) -> got => got.ok(), default => None }], agree);
    race(
        open,
        [|c| select! { send(c.0, 1) -> _ => Some(1), default => None }, timed_receive],
        agree,
    );
}

#[test]
fn a_selection_takes_from_a_ring_or_a_rendezvous_and_not_both() {
    let sending = |p: &Pair| Some(send(&p[0], 1)? + send(&p[1], 2)?);
    let both = |p: &Pair| Some(receive_either(p)? + receive_either(p)?);
    race(|| [bounded(1), open()], [sending, both], |_, moved| assert_eq!(moved, [Some(3); 2]));
}

#[test]
fn a_selection_that_times_out_passes_its_wake_on() {
    #[derive(Default)]
    struct Flag(AtomicBool);

    impl Wake for Flag {
        fn wake(self: Arc<Self>) {
            self.0.store(true, Relaxed);
        }
    }

    let timed = |(c, _): &(Channel, Arc<Flag>)| {
        select! { recv(c.1) -> _ => true, default(LONG) => false }
    };
    // It joins the line, perhaps behind the selection, and stays there while it sends.
    let wait_and_send = |(c, flag): &(Channel, Arc<Flag>)| {
        let (mut future, waker) = (c.1.recv_async(), Waker::from(flag.clone()));
        assert!(Pin::new(&mut future).poll(&mut Context::from_waker(&waker)).is_pending());
        send(c, 1);
        std::mem::forget(future);
        true
    };
    let setup = || (bounded(1), Arc::default());
    race_within(2, setup, [timed, wait_and_send], |(_, flag), [has_item, _]| {
        assert!(has_item || flag.0.load(Relaxed));
    });
}

#[test]
fn a_default_does_not_run_while_some_arm_is_always_ready() {
    let setup = || {
        let pair = [bounded(1), bounded(1)];
        send(&pair[1], 1);
        pair
    };
    let finds_one = |[first, second]: &Pair| {
        select! { recv(first.1) -> _ => true, recv(second.1) -> _ => true, default => false }
    };
    let moves_it = |[first, second]: &Pair| send(first, 2).is_some() && second.1.try_recv().is_ok();
    race(setup, [finds_one, moves_it], |_, [found, _]| assert!(found));
}
