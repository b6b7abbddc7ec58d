//! Capacity, and threads that wait for room.

use std::collections::VecDeque;
use std::thread;
use std::time::{Duration, Instant};

use ringway_channel::common::*;
use ringway_testkit::suite::panic_message;
use ringway_testkit::watchdog;

use super::{Sender, channel};
use crate::support::{LONG, SHORT, STRATEGIES, settle};

#[test]
fn capacity_zero_is_refused() {
    assert_eq!(panic_message(|| channel::<u8>(0)), "queue capacity must be at least 1");
}

#[test]
fn both_ends_know_when_it_is_full() {
    let (sender, receiver) = channel(3);
    assert_eq!((sender.capacity(), receiver.capacity()), (Some(3), Some(3)));
    for item in 0..3 {
        assert!(!sender.is_full() && !receiver.is_full());
        sender.try_send(item).unwrap();
    }
    assert!(sender.is_full() && receiver.is_full());
    assert_eq!(sender.try_send(3), Err(TrySendError::Full(3)));
}

#[test]
fn a_send_times_out_with_its_item_and_never_early() {
    watchdog(|| {
        let (mut sender, receiver) = channel(1);
        sender.send(0).unwrap();
        for strategy in STRATEGIES {
            sender.set_wait_strategy(strategy);
            assert_eq!(sender.send_timeout(1, Duration::ZERO), Err(SendTimeoutError::Timeout(1)));
            let start = Instant::now();
            assert_eq!(sender.send_timeout(2, SHORT), Err(SendTimeoutError::Timeout(2)));
            assert!(start.elapsed() >= SHORT, "{strategy:?}");
            let deadline = Instant::now() + SHORT;
            assert_eq!(sender.send_deadline(3, deadline), Err(SendTimeoutError::Timeout(3)));
            assert!(Instant::now() >= deadline, "{strategy:?}");
        }
        assert!(receiver.try_iter().eq([0]));
    });
}

#[test]
fn each_blocking_send_is_woken_by_room_and_by_disconnection() {
    type Call = fn(&Sender<u8>, u8) -> Result<(), SendTimeoutError<u8>>;
    let calls: [Call; 5] = [
        |sender, item| Ok(sender.send(item)?),
        |sender, item| sender.send_timeout(item, LONG),
        |sender, item| sender.send_timeout(item, Duration::MAX),
        |sender, item| sender.send_deadline(item, Instant::now() + LONG),
        |sender, item| {
            let mut items = VecDeque::from([item]);
            sender.send_batch(&mut items).map(drop).map_err(|_| SendError(items[0]).into())
        },
    ];
    watchdog(|| {
        for call in calls {
            let (sender, receiver) = channel(1);
            sender.send(0).unwrap();
            let waiter = thread::spawn(move || (call(&sender, 1), sender));
            settle();
            assert_eq!(receiver.recv(), Ok(0));
            let (sent, _sender) = waiter.join().unwrap();
            assert_eq!((sent, receiver.try_recv()), (Ok(()), Ok(1)));

            let (sender, receiver) = channel(1);
            sender.send(0).unwrap();
            let waiter = thread::spawn(move || call(&sender, 2));
            settle();
            drop(receiver);
            assert_eq!(waiter.join().unwrap(), Err(SendTimeoutError::Disconnected(2)));
        }
    });
}

#[test]
fn a_batch_cut_short_keeps_what_it_did_not_send() {
    watchdog(|| {
        let (sender, receiver) = channel(2);
        let producer = thread::spawn(move || {
            let mut items = VecDeque::from_iter(0..5);
            (sender.send_batch(&mut items), items)
        });
        while !receiver.is_full() {
            thread::yield_now();
        }
        settle();
        drop(receiver);
        assert_eq!(producer.join().unwrap(), (Err(SendError(())), [2, 3, 4].into()));
    });
}
