//! Several senders that wait for the same room.

use std::thread;

use ringway_channel::common::*;
use ringway_testkit::watchdog;

use super::channel;
use crate::support::{ROUNDS, SHORT, pending, ready, settle, straddle_timeout};

#[test]
fn a_cancelled_send_passes_its_wake_on() {
    let (sender, receiver) = channel(1);
    sender.try_send(0).unwrap();
    let (first, first_flag) = pending(sender.send_async(1));
    let (second, second_flag) = pending(sender.send_async(2));
    assert_eq!(receiver.try_recv(), Ok(0));
    assert!(first_flag.is_woken() && !second_flag.is_woken());
    drop(first);
    assert!(second_flag.is_woken());
    assert_eq!(ready(second), Ok(()));
    assert!(receiver.try_iter().eq([2]));
}

#[test]
fn a_send_that_times_out_does_not_swallow_a_wake() {
    watchdog(|| {
        for round in 0..ROUNDS {
            let (sender, receiver) = channel(1);
            sender.send(0).unwrap();
            thread::scope(|scope| {
                let hasty = scope.spawn(|| sender.send_timeout(1, SHORT));
                straddle_timeout(round);
                let (patient, flag) = pending(sender.send_async(2));
                assert_eq!(receiver.recv(), Ok(0));
                if hasty.join().unwrap().is_ok() {
                    assert_eq!(receiver.recv(), Ok(1));
                }
                assert!(flag.is_woken());
                assert_eq!(ready(patient), Ok(()));
            });
        }
    });
}

#[test]
fn a_batch_wakes_a_sender_for_each_slot() {
    let (sender, receiver) = channel(2);
    sender.send_batch(&mut [0, 1].into()).unwrap();
    let waiting = [2, 3, 4].map(|item| pending(sender.send_async(item)));
    assert_eq!(receiver.recv_batch(&mut Vec::new(), 2), Ok(2));
    assert_eq!(waiting.each_ref().map(|(_, flag)| flag.is_woken()), [true, true, false]);
}

#[test]
fn four_waiting_senders_get_their_items_back() {
    watchdog(|| {
        let (sender, receiver) = channel(1);
        sender.send(0).unwrap();
        let waiters = [1, 2, 3, 4].map(|item| {
            let sender = sender.clone();
            thread::spawn(move || sender.send(item))
        });
        settle();
        drop(receiver);
        let sent = waiters.map(|waiter| waiter.join().unwrap());
        assert_eq!(sent, [1, 2, 3, 4].map(|item| Err(SendError(item))));
    });
}

#[test]
fn a_closed_future_takes_no_wake_from_a_send() {
    let (sender, receiver) = channel(1);
    sender.try_send(0).unwrap();
    let _closed = pending(sender.closed());
    let (future, flag) = pending(sender.send_async(1));
    assert_eq!(receiver.try_recv(), Ok(0));
    assert!(flag.is_woken());
    assert_eq!(ready(future), Ok(()));
}
