//! Plain calls and futures at a rendezvous.

use std::future::poll_fn;

use loom::future::block_on;
use ringway_any_channel::{Select, bounded};

use crate::{Channel, LONG, poll_once, race, race_within, receive, select_send, send};

pub fn open() -> Channel {
    bounded(0)
}

/// Either both sides have moved the item or neither has, and nothing is left behind.
pub fn agree((sender, receiver): &Channel, [sent, got]: [Option<u8>; 2]) {
    assert_eq!(sent, got);
    assert!(sender.try_send(0).is_err() && receiver.try_recv().is_err());
}

pub fn delivered(channel: &Channel, moved: [Option<u8>; 2]) {
    assert_eq!(moved[0], Some(1));
    agree(channel, moved);
}

#[test]
fn a_send_meets_a_receive() {
    race(open, [|c| send(c, 1), receive], delivered);
}

#[test]
fn a_sender_cannot_receive_what_it_has_given_to_a_thread() {
    let plain = |c: &Channel| send(c, 1).filter(|_| c.1.try_recv().is_err());
    let selected = |c: &Channel| select_send(c, 1).filter(|_| c.1.try_recv().is_err());
    race(open, [plain, receive], delivered);
    race(open, [selected, receive], delivered);
}

#[test]
fn two_senders_are_each_received_once() {
    let both = |c: &Channel| Some(receive(c)? + receive(c)?);
    race(open, [|c| send(c, 1), |c| send(c, 2), both], |_, moved| {
        assert_eq!(moved, [Some(1), Some(2), Some(3)]);
    });
}

#[test]
fn calls_that_give_up_agree_on_whether_they_met() {
    let timed_send = |c: &Channel| c.0.send_timeout(1, LONG).ok().map(|()| 1);
    let timed_receive = |c: &Channel| c.1.recv_timeout(LONG).ok();
    race(open, [timed_send, timed_receive], agree);
    race(open, [timed_send, |c| c.1.try_recv().ok()], agree);
    race(open, [|c| c.0.try_send(1).ok().map(|()| 1), timed_receive], agree);
}

#[test]
fn a_task_meets_a_task() {
    let sending = |c: &Channel| block_on(c.0.send_async(1)).ok().map(|()| 1);
    race(open, [sending, |c| block_on(c.1.recv_async()).ok()], delivered);
}

#[test]
fn a_cancelled_receive_loses_nothing() {
    let twice = |c: &Channel| poll_once(c.1.recv_async()).map_or_else(|| receive(c), Result::ok);
    race(open, [|c| send(c, 1), twice], delivered);
    race(open, [|c| select_send(c, 1), twice], delivered);
}

#[test]
fn a_cancelled_receive_passes_its_item_to_one_that_waits() {
    // If it gets the item itself, it sends it on.
    let cancelled = |c: &Channel| poll_once(c.1.recv_async()).and_then(|got| send(c, got.ok()?));
    race(open, [|c| send(c, 1), cancelled, receive], |_, [_, _, got]| assert_eq!(got, Some(1)));
}

#[test]
fn a_cancelled_send_is_received_at_most_once() {
    let sending = |c: &Channel| {
        poll_once(c.0.send_async(1));
        send(c, 2)
    };
    let receiving = |c: &Channel| receive(c).filter(|&item| item == 2).or_else(|| receive(c));
    race(open, [sending, receiving], agree);
}

#[test]
fn a_polled_receiver_is_woken_for_a_sender() {
    let polling = |c: &Channel| {
        let mut receiver = c.1.clone();
        block_on(poll_fn(|context| receiver.poll_recv(context))).ok()
    };
    race(open, [|c| send(c, 1), polling], delivered);
    race_within(2, open, [|c| select_send(c, 1), polling], delivered);
}

#[test]
fn a_watcher_is_woken_for_a_partner() {
    let watch_and_receive = |c: &Channel| {
        let mut select = Select::new();
        assert_eq!(select.recv(&c.1), select.ready());
        c.1.try_recv().ok()
    };
    let watch_and_send = |c: &Channel| {
        let mut select = Select::new();
        assert_eq!(select.send(&c.0), select.ready());
        c.0.try_send(1).ok().map(|()| 1)
    };
    race(open, [|c| send(c, 1), watch_and_receive], delivered);
    race(open, [watch_and_send, receive], delivered);
}

#[test]
fn a_task_that_is_overtaken_is_woken_again() {
    // If it gets its item back, it sends it again.
    let overtaking =
        |c: &Channel| send(c, 1).and_then(|_| c.1.try_recv().map_or(Some(1), |got| send(c, got)));
    race(open, [overtaking, |c| block_on(c.1.recv_async()).ok()], delivered);
}
