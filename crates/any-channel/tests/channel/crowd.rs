//! A call at a rendezvous takes no longer for a crowd that it does not meet.

use std::collections::VecDeque;

use ringway_any_channel::{Sender, bounded, select};
use ringway_testkit::watchdog;

use crate::clock::{assert_under, median_micros};
use crate::support::pending;

/// `micros` times a call beside a crowd of the given size.
fn assert_constant(micros: fn(usize) -> f64) {
    watchdog(|| assert_under(6.0, || micros(20_000) / micros(100)));
}

#[test]
fn sends_that_have_been_closed_out_are_not_searched() {
    assert_constant(|size| {
        let (sender, receiver) = bounded(0);
        let _crowd = Vec::from_iter((0..size).map(|item| pending(sender.send_async(item))));
        sender.close();
        median_micros(|| assert!(receiver.try_recv().is_err()))
    });
}

#[test]
fn a_promise_to_a_cancelled_receive_is_not_searched_for() {
    assert_constant(|size| {
        let (sender, receiver) = bounded(0);
        let mut crowd = VecDeque::from_iter((0..size).map(|_| pending(receiver.recv_async())));
        median_micros(|| {
            select! { send(sender, crowd.pop_front().is_some()) -> sent => sent.unwrap() }
        })
    });
}

#[test]
fn receives_whose_promises_were_broken_are_not_searched() {
    fn break_a_promise(sender: &Sender<u8>) -> Option<()> {
        select! { send(sender, None?) -> _ => Some(()) }
    }

    assert_constant(|size| {
        let (sender, receiver) = bounded(0);
        let crowd = Vec::from_iter((0..size).map(|_| pending(receiver.recv_async())));
        assert!(crowd.iter().all(|_| break_a_promise(&sender).is_none()));
        median_micros(|| assert!(sender.try_send(1).is_err()))
    });
}
