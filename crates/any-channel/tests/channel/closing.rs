//! Closing, by `close` or by the last handle of a side, and what becomes of the items.

use std::cell::Cell;
use std::thread::{self, ThreadId};

use ringway_any_channel::{
    RecvError, RecvTimeoutError, Select, SendError, SendTimeoutError, TryRecvError, TrySendError,
    bounded, select,
};
use ringway_testkit::Ledger;
use ringway_testkit::suite::panic_message;

use crate::kinds::Kind;
use crate::support::{LONG, ROUNDS, ready, settle};

tests!(all:
    every_send_fails_with_its_item,
    every_receive_fails,
    a_clone_keeps_the_channel_open,
    all_waiting_receivers_return,
    a_send_beside_a_close_is_delivered_or_handed_back,
    no_send_drops_an_item,
    a_weak_sender_keeps_nothing_open,
);
tests!(bounded: all_waiting_senders_get_their_items_back);
tests!(queues:
    accepted_items_come_before_the_error,
    the_last_receiver_drops_the_queued_items,
    a_panicking_item_does_not_stop_the_others_being_dropped,
    a_selected_send_fails_if_the_channel_closes_first,
);

fn every_send_fails_with_its_item(kind: Kind) {
    for by_drop in [false, true] {
        let (sender, receiver) = kind.open();
        assert!(!sender.is_disconnected());
        if by_drop {
            drop(receiver)
        } else {
            receiver.close()
        }
        assert!(sender.is_disconnected());
        assert_eq!(sender.send(1), Err(SendError(1)));
        assert_eq!(sender.try_send(2), Err(TrySendError::Disconnected(2)));
        assert_eq!(sender.send_timeout(3, LONG), Err(SendTimeoutError::Disconnected(3)));
        assert_eq!(ready(sender.send_async(4)), Err(SendError(4)));
        assert_eq!(select! { send(sender, 5) -> sent => sent }, Err(SendError(5)));
        assert_eq!(
            select! { send(sender, 6) -> sent => sent, default => Ok(()) },
            Err(SendError(6))
        );
    }
}

fn every_receive_fails(kind: Kind) {
    for by_drop in [false, true] {
        let (sender, receiver) = kind.open::<u8>();
        assert!(!receiver.is_disconnected());
        if by_drop {
            drop(sender)
        } else {
            sender.close()
        }
        assert!(receiver.is_disconnected());
        assert_eq!(receiver.recv(), Err(RecvError));
        assert_eq!(receiver.try_recv(), Err(TryRecvError::Disconnected));
        assert_eq!(receiver.recv_timeout(LONG), Err(RecvTimeoutError::Disconnected));
        assert_eq!(ready(receiver.recv_async()), Err(RecvError));
        assert_eq!(select! { recv(receiver) -> got => got }, Err(RecvError));
        assert_eq!(select! { recv(receiver) -> got => got, default => Ok(0) }, Err(RecvError));
    }
}

fn a_clone_keeps_the_channel_open(kind: Kind) {
    let (sender, receiver) = kind.open::<u8>();
    let clones = (sender.clone(), receiver.clone());
    drop((sender, receiver));
    assert!(!clones.0.is_disconnected() && !clones.1.is_disconnected());
}

fn accepted_items_come_before_the_error(kind: Kind) {
    let (sender, receiver) = kind.with_room(2);
    (1..=2).try_for_each(|item| sender.send(item)).unwrap();
    receiver.close();
    assert_eq!(select! { recv(receiver) -> got => got }, Ok(1));
    assert!(receiver.iter().eq([2]));
}

fn all_waiting_receivers_return(kind: Kind) {
    let (sender, receiver) = kind.open::<u8>();
    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(receiver.recv(), Err(RecvError)));
        scope.spawn(|| assert_eq!(receiver.recv_timeout(LONG), Err(RecvError.into())));
        scope.spawn(|| assert_eq!(select! { recv(receiver) -> got => got }, Err(RecvError)));
        scope.spawn(|| {
            let mut select = Select::new();
            assert_eq!(select.recv(&receiver), select.ready());
        });
        settle();
        drop(sender);
    });
}

fn all_waiting_senders_get_their_items_back(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(sender.send(1), Err(SendError(1))));
        scope.spawn(|| assert_eq!(sender.send_timeout(2, LONG), Err(SendError(2).into())));
        scope.spawn(|| assert_eq!(select! { send(sender, 3) -> sent => sent }, Err(SendError(3))));
        settle();
        drop(receiver);
    });
}

fn a_send_beside_a_close_is_delivered_or_handed_back(kind: Kind) {
    for round in 0..ROUNDS {
        let (sender, receiver) = kind.open();
        thread::scope(|scope| {
            let send = |&item: &u32| match item % 2 {
                0 => sender.send(item).is_ok(),
                _ => select! { send(sender, item) -> sent => sent.is_ok() },
            };
            let sending = scope.spawn(move || (0..ROUNDS + 9).take_while(send).count());
            let early = receiver.iter().take(round as usize).count();
            receiver.close();
            assert_eq!(early + receiver.iter().count(), sending.join().unwrap());
        });
    }
}

fn no_send_drops_an_item(kind: Kind) {
    /// Fails if it is dropped on the thread that made it.
    struct Foreign(ThreadId, Cell<bool>);

    impl Drop for Foreign {
        fn drop(&mut self) {
            assert!(self.1.get() || self.0 != thread::current().id(), "a send dropped an item");
        }
    }

    for round in 0..ROUNDS / 2 {
        let (sender, receiver) = kind.with_room(2);
        let sending = thread::spawn(move || {
            let item = || Foreign(thread::current().id(), Cell::new(false));
            let refused = (0..ROUNDS).find_map(|_| match round % 2 {
                0 => sender.send(item()).err(),
                _ => select! { send(sender, item()) -> sent => sent.err() },
            });
            refused.iter().for_each(|refused| refused.0.1.set(true));
            sender
        });
        assert!(receiver.recv().is_ok());
        drop(receiver);
        assert!(sending.join().unwrap().is_empty());
    }
}

fn the_last_receiver_drops_the_queued_items(kind: Kind) {
    let ((requests, server), (reply, answer)) = (kind.open(), bounded::<u8>(0));
    requests.send(reply).unwrap();
    drop(server);
    assert_eq!(answer.recv(), Err(RecvError));
}

fn a_panicking_item_does_not_stop_the_others_being_dropped(kind: Kind) {
    let ((sender, receiver), ledger) = (kind.with_room(5), Ledger::new());
    for index in 0..5 {
        sender.send(if index == 2 { ledger.panicking_item() } else { ledger.item() }).unwrap();
    }
    assert!(panic_message(|| drop(receiver)).contains("panics when dropped"));
    ledger.assert_all_dropped_once();
}

fn a_selected_send_fails_if_the_channel_closes_first(kind: Kind) {
    let (sender, receiver) = kind.open();
    let message = || {
        drop(receiver);
        7
    };
    assert_eq!(select! { send(sender, message()) -> sent => sent }, Err(SendError(7)));
}

fn a_weak_sender_keeps_nothing_open(kind: Kind) {
    let (sender, receiver) = kind.open();
    let weak = sender.downgrade().clone();
    let upgraded = weak.upgrade().unwrap();
    drop(sender);
    let sending = thread::spawn(move || upgraded.send(1));
    assert!(receiver.iter().eq([1]));
    assert_eq!(sending.join().unwrap(), Ok(()));
    assert!(weak.upgrade().is_none());
}
