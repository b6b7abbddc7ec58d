//! What each side finds once the other has gone.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::thread;
use std::time::Instant;

use ringway_channel::common::*;
use ringway_testkit::suite::panic_message;
use ringway_testkit::{Ledger, watchdog};

use super::{Sender, channel};
use crate::support::{LONG, ROUNDS, ready, settle};

#[test]
fn each_receive_gets_what_is_left_and_then_fails() {
    watchdog(|| {
        let (sender, mut receiver) = channel(6);
        sender.send_batch(&mut (0..6).collect()).unwrap();
        assert!(!receiver.is_disconnected());
        drop(sender);
        assert!(receiver.is_disconnected());

        let (mut items, deadline) = (Vec::new(), Instant::now() + LONG);
        assert_eq!(receiver.recv(), Ok(0));
        assert_eq!(receiver.try_recv(), Ok(1));
        assert_eq!(receiver.recv_timeout(LONG), Ok(2));
        assert_eq!(receiver.recv_deadline(deadline), Ok(3));
        assert_eq!(ready(receiver.recv_async()), Ok(4));
        assert_eq!(receiver.recv_batch(&mut items, 9), Ok(1));

        assert_eq!(receiver.recv(), Err(RecvError));
        assert_eq!(receiver.try_recv(), Err(TryRecvError::Disconnected));
        assert_eq!(receiver.recv_timeout(LONG), Err(RecvTimeoutError::Disconnected));
        assert_eq!(receiver.recv_deadline(deadline), Err(RecvTimeoutError::Disconnected));
        assert_eq!(ready(receiver.recv_async()), Err(RecvError));
        assert_eq!(receiver.recv_batch(&mut items, 9), Err(RecvError));
        assert_eq!(items, [5]);
    });
}

#[test]
fn each_send_hands_its_item_back() {
    watchdog(|| {
        let (mut sender, receiver) = channel(1);
        assert!(!sender.is_disconnected());
        drop(receiver);
        assert!(sender.is_disconnected());

        let (mut items, now) = (VecDeque::from([6, 7]), Instant::now());
        assert_eq!(sender.send(1), Err(SendError(1)));
        assert_eq!(sender.try_send(2), Err(TrySendError::Disconnected(2)));
        assert_eq!(sender.send_timeout(3, LONG), Err(SendTimeoutError::Disconnected(3)));
        assert_eq!(sender.send_deadline(4, now), Err(SendTimeoutError::Disconnected(4)));
        assert_eq!(ready(sender.send_async(5)), Err(SendError(5)));
        assert_eq!(sender.send_batch(&mut items), Err(SendError(())));
        assert_eq!(items, [6, 7]);
    });
}

#[test]
fn the_last_item_and_earlier_writes_come_before_disconnection() {
    watchdog(|| {
        for round in 1..=ROUNDS {
            let (sender, receiver) = channel(1);
            let written = Arc::new(AtomicU32::new(0));
            let writer = written.clone();
            let producer = thread::spawn(move || {
                sender.send(round).unwrap();
                writer.store(round, Relaxed);
                drop(sender);
            });
            let mut items = Vec::new();
            loop {
                match receiver.try_recv() {
                    Ok(item) => items.push(item),
                    Err(TryRecvError::Empty) => std::hint::spin_loop(),
                    Err(TryRecvError::Disconnected) => break,
                }
            }
            assert_eq!((items, written.load(Relaxed)), (vec![round], round));
            producer.join().unwrap();
        }
    });
}

#[test]
fn a_queued_request_is_dropped_so_the_wait_for_its_reply_ends() {
    watchdog(|| {
        let (requests, server) = channel::<Sender<u8>>(1);
        let (reply_to, replies) = channel(1);
        requests.send(reply_to).unwrap();
        let client = thread::spawn(move || replies.recv());
        settle();
        drop(server);
        assert_eq!(client.join().unwrap(), Err(RecvError));
        assert!(requests.is_empty());
    });
}

#[test]
fn a_send_that_races_the_receivers_drop_leaves_nothing_queued() {
    watchdog(|| {
        for _ in 0..ROUNDS / 4 {
            let (ledger, (sender, receiver)) = (Ledger::new(), channel(64));
            let consumer = thread::spawn(move || receiver.recv().map(drop));
            (0..64).try_for_each(|_| sender.send(ledger.item())).ok();
            consumer.join().unwrap().unwrap();
            ledger.assert_all_dropped_once();
        }
    });
}

#[test]
fn a_panicking_item_does_not_stop_the_others_being_dropped() {
    let (ledger, (sender, receiver)) = (Ledger::new(), channel(3));
    for item in [ledger.item(), ledger.panicking_item(), ledger.item()] {
        sender.try_send(item).unwrap();
    }
    assert_eq!(panic_message(|| drop(receiver)), "item 1 panics when dropped");
    ledger.assert_all_dropped_once();
    assert!(sender.is_disconnected());
}
