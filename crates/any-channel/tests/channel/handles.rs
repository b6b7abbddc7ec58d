//! Counting handles, waiting for the end, and the calls that differ with the kind of channel.

use std::time::Duration;

use ringway_any_channel::{Select, SendError, after, bounded, never, tick, unbounded};

use crate::kinds::Kind;
use crate::support::{LONG, pending, ready};

tests!(all: clones_are_counted_and_weak_senders_are_not, closing_finishes_every_closed_future);
tests!(bounded: a_closed_future_takes_no_wake_from_a_send);
tests!(once:
    a_closed_future_is_no_partner_at_a_rendezvous,
    forcing_an_unbounded_channel_displaces_nothing,
    forcing_a_rendezvous_returns_the_item_unless_a_receiver_waits,
    forcing_leaves_a_selected_send_its_room,
    a_rendezvous_has_nothing_to_drain,
    a_timer_drains_only_what_is_due,
);

fn clones_are_counted_and_weak_senders_are_not(kind: Kind) {
    let (sender, receiver) = kind.open::<u8>();
    let (weak, clones) = (sender.downgrade(), (sender.clone(), receiver.clone()));
    let upgraded = weak.upgrade().unwrap();
    assert_eq!((sender.sender_count(), sender.receiver_count()), (3, 2));
    drop((clones, upgraded));
    assert_eq!((receiver.sender_count(), receiver.receiver_count()), (1, 1));
}

fn closing_finishes_every_closed_future(kind: Kind) {
    let (sender, _receiver) = kind.open::<u8>();
    let waiting = [(); 3].map(|()| pending(sender.closed()));
    sender.close();
    for (future, flag) in waiting {
        assert!(flag.is_woken());
        ready(future);
    }
}

fn a_closed_future_takes_no_wake_from_a_send(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    let _closed = pending(sender.closed());
    let (future, flag) = pending(sender.send_async(1));
    receiver.try_recv().unwrap();
    assert!(flag.is_woken());
    assert_eq!(ready(future), Ok(()));
}

fn a_closed_future_is_no_partner_at_a_rendezvous() {
    let ((sender, receiver), mut select) = (&bounded::<u8>(0), Select::new());
    let _closed = pending(sender.closed());
    select.recv(receiver);
    assert!(select.try_ready().is_err() && receiver.try_recv().is_err());
}

fn forcing_an_unbounded_channel_displaces_nothing() {
    let (sender, receiver) = unbounded();
    assert!((0..100).all(|item| sender.force_send(item) == Ok(None)));
    sender.close();
    assert_eq!(sender.force_send(100), Err(SendError(100)));
    assert!(receiver.iter().eq(0..100));
}

fn forcing_a_rendezvous_returns_the_item_unless_a_receiver_waits() {
    let (sender, receiver) = bounded(0);
    let offer = pending(sender.send_async(0));
    assert_eq!(sender.force_send(1), Ok(Some(1)));
    drop(offer);
    let (future, flag) = pending(receiver.recv_async());
    assert_eq!(sender.force_send(2), Ok(None));
    assert!(flag.is_woken());
    assert_eq!(ready(future), Ok(2));
    sender.close();
    assert_eq!(sender.force_send(3), Err(SendError(3)));
}

fn forcing_leaves_a_selected_send_its_room() {
    for capacity in 1..4 {
        let ((sender, receiver), mut select) = (&bounded(capacity), Select::new());
        select.send(sender);
        let operation = select.select();
        let mut items = Vec::from_iter((0..5).filter_map(|item| sender.force_send(item).unwrap()));
        assert_eq!(operation.send(sender, 5), Ok(()));
        assert_eq!(receiver.len(), capacity);
        items.extend(receiver.try_iter());
        assert!(items.into_iter().eq(0..6), "capacity {capacity}");
    }
}

fn a_rendezvous_has_nothing_to_drain() {
    let (sender, receiver) = bounded(0);
    let (_offer, flag) = pending(sender.send_async(1));
    assert!(receiver.drain().next().is_none() && !flag.is_woken());
}

fn a_timer_drains_only_what_is_due() {
    let timers = [tick(Duration::ZERO), after(Duration::ZERO), after(LONG), never()];
    assert_eq!(timers.each_ref().map(|timer| timer.drain().count()), [1, 1, 0, 0]);
    assert!(timers.iter().all(|timer| !timer.is_closed()));
}
