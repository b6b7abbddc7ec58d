//! The last handle of a side goes while the other side is in a call.

use std::sync::mpsc::{RecvError, SendError, TryRecvError};

use ringway_testkit::Ledger;

use crate::tokens::{Receiver, channel};
use crate::{Job, dropping, race};

#[test]
fn items_come_before_disconnection() {
    race(2, || {
        let (sender, receiver) = channel(0, 1);
        let (idle, mut sender) = (sender.clone(), Some(sender));
        [
            Box::new(move || sender.take().unwrap().send(()).unwrap()),
            dropping(idle),
            Box::new(move || assert_ne!(receiver.try_recv(), Err(TryRecvError::Disconnected))),
        ]
    });
}

#[test]
fn the_last_sender_wakes_every_receiver() {
    fn waiting(receiver: Receiver) -> Job {
        Box::new(move || assert_eq!(receiver.recv(), Err(RecvError)))
    }

    race(2, || {
        let (sender, receiver) = channel(0, 1);
        [dropping(sender), waiting(receiver.clone()), waiting(receiver)]
    });
}

/// The sender must wake, and must not use the room that discarding the queued item makes.
macro_rules! a_send_to_a_full_channel_fails_with_the_receiver {
    ($($name:ident: $queue:ident,)*) => {$(
        #[test]
        fn $name() {
            for in_a_batch in [false, true] {
                race(3, move || {
                    let (sender, receiver) = $queue::channel::bounded(1);
                    sender.send(1).unwrap();
                    let send = move || match in_a_batch {
                        false => assert_eq!(sender.send(2), Err(SendError(2))),
                        true => assert!(sender.send_batch(&mut [2].into()).is_err()),
                    };
                    [dropping(receiver), Box::new(send)]
                });
            }
        }
    )*};
}

a_send_to_a_full_channel_fails_with_the_receiver! {
    a_full_spsc_stays_full: ringway_spsc,
    a_full_mpsc_stays_full: ringway_mpsc,
    a_full_mpmc_stays_full: ringway_mpmc,
}

/// Checks, when it is dropped, that every item has been.
struct AllDropped(Ledger);

impl Drop for AllDropped {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.0.assert_all_dropped_once();
        }
    }
}

macro_rules! a_racing_send_leaves_no_item_behind {
    ($name:ident, $channel:expr) => {
        #[test]
        fn $name() {
            race(3, || {
                let ((sender, receiver), ledger) = ($channel, Ledger::new());
                // In this order, the check is made while the sender is still there.
                let held = (AllDropped(ledger), sender);
                let send = move || {
                    let (AllDropped(ledger), sender) = &held;
                    let _whole = &held;
                    drop(sender.send(ledger.item()));
                };
                [dropping(receiver), Box::new(send)]
            });
        }
    };
}

a_racing_send_leaves_no_item_behind!(an_orphaned_spsc_is_empty, ringway_spsc::channel::bounded(1));
a_racing_send_leaves_no_item_behind!(an_orphaned_mpmc_is_empty, ringway_mpmc::channel::bounded(1));
