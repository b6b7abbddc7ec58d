//! The three ways for a channel to close, and what becomes of items and permits.

use ringway_testkit::Ledger;
use ringway_testkit::suite::panic_message;

use super::mpsc::error::{SendError, TryRecvError, TrySendError};
use super::mpsc::{Receiver, channel, unbounded_channel};
use crate::support::{now, waiting};

#[test]
fn closing_or_dropping_the_receiver_ends_every_senders_wait() {
    let closings: [fn(Receiver<u8>) -> _; 2] = [
        |_| None,
        |mut receiver| {
            receiver.close();
            Some(receiver)
        },
    ];
    for close in closings {
        let (sender, receiver) = channel(2);
        (0..2).for_each(|item| sender.try_send(item).unwrap());
        let (many, send) = (waiting(sender.reserve_many(2)), waiting(sender.send(7)));
        let (one, closed) = (waiting(sender.reserve()), waiting(sender.closed()));
        let _receiver = close(receiver);
        assert_eq!(send.finish(), Err(SendError(7)));
        assert!(many.finish().is_err() && one.finish().is_err() && sender.is_closed());
        closed.finish();
        now(sender.closed());
        assert_eq!(sender.try_send(8), Err(TrySendError::Closed(8)));
        assert_eq!(sender.blocking_send(9), Err(SendError(9)));
        assert_eq!(sender.try_reserve_many(0).unwrap_err(), TrySendError::Closed(()));
    }
}

#[test]
fn a_closed_unbounded_channel_delivers_what_it_accepted() {
    let (sender, mut receiver) = unbounded_channel();
    sender.send(1).unwrap();
    let closed = waiting(sender.closed());
    receiver.close();
    closed.finish();
    assert_eq!(sender.send(2), Err(SendError(2)));
    assert_eq!(now(receiver.recv()), Some(1));
    assert_eq!(receiver.try_recv(), Err(TryRecvError::Disconnected));
}

#[test]
fn a_closed_channel_ends_when_its_permits_are_used_or_dropped() {
    let (sender, mut receiver) = channel(4);
    let (used, owned) =
        (sender.try_reserve().unwrap(), sender.clone().try_reserve_owned().unwrap());
    let many = sender.try_reserve_many(2).unwrap();
    receiver.close();
    assert!(receiver.is_closed());
    assert_eq!(receiver.try_recv(), Err(TryRecvError::Empty));

    let first = waiting(receiver.recv());
    used.send(1);
    assert_eq!(first.finish(), Some(1));
    let mut end = waiting(receiver.recv());
    drop(owned);
    assert!(end.poll().is_pending());
    drop(many);
    assert_eq!(end.finish(), None);
}

#[test]
fn a_reservation_that_has_nothing_yet_does_not_hold_the_end_up() {
    let (sender, mut receiver) = channel(2);
    (0..2).for_each(|item| sender.try_send(item).unwrap());
    let _idle = waiting(sender.reserve_many(2));
    receiver.close();
    assert_eq!([(); 3].map(|()| now(receiver.recv())), [Some(0), Some(1), None]);
}

#[test]
fn the_receiver_drops_the_queued_items_even_if_one_panics() {
    let (ledger, (sender, receiver)) = (Ledger::new(), channel(3));
    for item in [ledger.item(), ledger.panicking_item(), ledger.item()] {
        sender.try_send(item).unwrap();
    }
    assert!(panic_message(|| drop(receiver)).contains("item 1"));
    ledger.assert_all_dropped_once();
    assert_eq!(sender.capacity(), 3);
}

#[test]
fn a_permit_that_outlives_the_receiver_leaves_its_item_to_the_last_sender() {
    let (ledger, (sender, receiver)) = (Ledger::new(), channel(1));
    let permit = sender.try_reserve().unwrap();
    drop(receiver);
    permit.send(ledger.item());
    assert_eq!(ledger.alive(), 1);
    drop(sender);
    ledger.assert_all_dropped_once();
}
