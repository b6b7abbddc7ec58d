//! Senders that keep nothing open.

use std::thread;

use ringway_channel::common::{RecvError, SendError};
use ringway_testkit::{Ledger, watchdog};

use super::channel;
use crate::support::{ROUNDS, pending, ready};

#[test]
fn only_an_upgraded_sender_keeps_the_channel_open() {
    let (sender, mut receiver) = channel::<u8>(1);
    let weak = sender.downgrade();
    let upgraded = weak.clone().upgrade().unwrap();
    assert!(upgraded.same_channel(&sender));
    let (future, flag) = pending(receiver.recv_async());
    drop(sender);
    assert!(!flag.is_woken() && weak.upgrade().is_some());
    drop(upgraded);
    assert!(flag.is_woken() && weak.upgrade().is_none());
    assert_eq!(ready(future), Err(RecvError));
}

#[test]
fn upgrading_does_not_reopen_a_closed_channel() {
    let (sender, receiver) = channel(1);
    let weak = sender.downgrade();
    receiver.close();
    assert_eq!(ready(weak.upgrade().unwrap().send_async(7)), Err(SendError(7)));
}

#[test]
fn a_weak_sender_keeps_no_item_alive() {
    let (ledger, (sender, receiver)) = (Ledger::new(), channel(1));
    let _weak = sender.downgrade();
    sender.try_send(ledger.item()).unwrap();
    drop((sender, receiver));
    ledger.assert_all_dropped_once();
}

#[test]
fn an_upgrade_that_races_with_the_last_drop_fails_or_can_send() {
    watchdog(|| {
        for _ in 0..ROUNDS {
            let (sender, receiver) = channel(1);
            let weak = sender.downgrade();
            let producer = thread::spawn(move || {
                (0..8).map_while(|item| weak.upgrade().map(|it| it.send(item).unwrap())).count()
            });
            assert_eq!(receiver.recv(), Ok(0));
            drop(sender);
            assert_eq!(1 + receiver.iter().count(), producer.join().unwrap());
        }
    });
}
