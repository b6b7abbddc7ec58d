//! Sends to a full channel, polled by hand: cancelled, and given wakers that misbehave.

use std::sync::Arc;

use futures_util::SinkExt;
use ringway_channel::common::SendError;
use ringway_testkit::{Ledger, watchdog};

use super::{Receiver, Sender, channel};
use crate::support::{Inline, Panics, owning, pending, poll, ready};

fn full() -> (Sender<u8>, Receiver<u8>) {
    let (sender, receiver) = channel(1);
    sender.try_send(0).unwrap();
    (sender, receiver)
}

#[test]
fn a_dropped_send_delivers_nothing() {
    let (ledger, (mut sender, receiver)) = (Ledger::new(), channel(1));
    sender.try_send(ledger.item()).unwrap();
    let (future, flag) = pending(sender.send_async(ledger.item()));
    assert_eq!(receiver.try_recv().unwrap().id(), 0);
    assert!(flag.is_woken());
    drop(future);
    assert!(receiver.is_empty());
    ledger.assert_all_dropped_once();
}

#[test]
fn disconnection_wakes_a_send_and_returns_its_item() {
    let (mut sender, receiver) = full();
    let (future, flag) = pending(sender.send_async(1));
    drop(receiver);
    assert!(flag.is_woken());
    assert_eq!(ready(future), Err(SendError(1)));
}

#[test]
fn a_panicking_waker_costs_neither_the_item_nor_later_wakes() {
    watchdog(|| {
        let (mut sender, receiver) = full();
        let mut future = Box::pin(sender.send_async(1));
        assert!(poll(&mut future, Arc::new(Panics)).is_pending());
        assert_eq!(receiver.recv(), Ok(0));
        assert_eq!(ready(future), Ok(()));

        let (_future, flag) = pending(sender.send_async(2));
        assert_eq!(receiver.recv(), Ok(1));
        assert!(flag.is_woken());
    });
}

#[test]
fn a_waker_may_send_and_wait_again() {
    watchdog(|| {
        let (mut sender, receiver) = full();
        let task = Inline::spawn(async move {
            for item in 1..4 {
                sender.send_async(item).await.unwrap();
            }
        });
        assert!(receiver.iter().eq(0..4));
        assert!(task.is_finished());
    });
}

#[test]
fn a_replaced_waker_may_drop_the_last_receiver() {
    watchdog(|| {
        let (mut sender, receiver) = full();
        let mut future = Box::pin(sender.send_async(1));
        assert!(poll(&mut future, owning(receiver)).is_pending());
        assert_eq!(ready(future), Err(SendError(1)));
    });
}

#[test]
fn a_cancelled_batch_keeps_what_it_has_not_sent() {
    let ((mut sender, receiver), mut items) = (channel(2), [1, 2, 3, 4].into());
    let (mut future, flag) = pending(sender.send_batch_async(&mut items));
    assert_eq!(receiver.try_recv(), Ok(1));
    assert!(flag.take() && poll(&mut future, flag.clone()).is_pending());
    assert_eq!(receiver.try_recv(), Ok(2));
    drop(future);
    assert_eq!(items, [4]);
    assert!(receiver.try_iter().eq([3]));
}

#[test]
fn closing_wakes_a_batch_which_keeps_what_it_has_not_sent() {
    let ((mut sender, receiver), mut items) = (channel(1), [1, 2].into());
    let (future, flag) = pending(sender.send_batch_async(&mut items));
    receiver.close();
    assert!(flag.is_woken());
    assert_eq!(ready(future), Err(SendError(())));
    assert_eq!(items, [2]);
    assert!(receiver.try_iter().eq([1]));
}

#[test]
fn a_sink_holds_one_item_until_there_is_room() {
    let (sender, receiver) = full();
    let mut sink = sender.into_sink();
    ready(sink.feed(1)).unwrap();
    let (future, flag) = pending(sink.feed(2));
    assert_eq!(receiver.try_recv(), Ok(0));
    assert!(flag.is_woken());
    assert_eq!(ready(future), Ok(()));
    drop(sink);
    assert!(receiver.try_iter().eq([1]));
}

#[test]
fn closing_wakes_a_sink_and_returns_its_item() {
    let (sender, receiver) = full();
    let mut sink = sender.into_sink();
    let (future, flag) = pending(sink.send(1));
    receiver.close();
    assert!(flag.is_woken());
    assert_eq!(ready(future), Err(SendError(1)));
}
