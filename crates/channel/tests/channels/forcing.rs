//! Sending in place of the oldest item.

use std::thread;

use ringway_testkit::{Ledger, watchdog};

use super::channel;
use crate::support::{ITEMS, pending, ready};

#[test]
fn a_full_ring_gives_up_its_oldest_item() {
    for capacity in [1, 2, 3, 5] {
        let (sender, receiver) = channel(capacity);
        for item in 0..20_usize {
            assert_eq!(sender.force_send(item), Ok(item.checked_sub(capacity)));
        }
        assert!(receiver.try_iter().eq(20 - capacity..20));
    }
}

#[test]
fn a_closed_channel_hands_the_item_back_and_keeps_its_own() {
    let (ledger, (sender, receiver)) = (Ledger::new(), channel(1));
    sender.try_send(ledger.item()).unwrap();
    receiver.close();
    assert_eq!(sender.force_send(ledger.item()).unwrap_err().0.id(), 1);
    assert_eq!(receiver.try_recv().unwrap().id(), 0);
    drop(receiver);
    assert_eq!(sender.force_send(ledger.item()).unwrap_err().0.id(), 2);
    ledger.assert_all_dropped_once();
}

#[test]
fn it_wakes_a_receiver_and_leaves_a_waiting_sender_its_turn() {
    let (sender, receiver) = channel(1);
    let (receive, received) = pending(receiver.recv_async());
    assert_eq!(sender.force_send(1), Ok(None));
    assert!(received.is_woken());
    let (send, sent) = pending(sender.send_async(3));
    assert_eq!(sender.force_send(2), Ok(Some(1)));
    assert_eq!(ready(receive), Ok(2));
    assert!(sent.is_woken());
    assert_eq!((ready(send), receiver.try_recv()), (Ok(()), Ok(3)));
}

#[test]
fn each_item_is_received_or_returned_once() {
    watchdog(|| {
        let (sender, receiver) = channel(2);
        let forcing = [0, ITEMS].map(|first| {
            let sender = sender.clone();
            let force = move |item| sender.force_send(item).unwrap();
            thread::spawn(move || Vec::from_iter((first..first + ITEMS).filter_map(force)))
        });
        drop(sender);
        let mut items = Vec::from_iter(receiver);
        items.extend(forcing.into_iter().flat_map(|returned| returned.join().unwrap()));
        items.sort_unstable();
        assert!(items.into_iter().eq(0..2 * ITEMS));
    });
}
