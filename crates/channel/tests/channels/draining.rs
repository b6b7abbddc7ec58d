//! Taking what is queued, and no more.

use super::channel;
use crate::support::{Inline, ready};

#[test]
fn drain_leaves_what_is_sent_after_it_was_called() {
    let (sender, receiver) = channel(4);
    let mut none = receiver.drain();
    sender.send_batch(&mut [1, 2, 3].into()).unwrap();
    assert_eq!(none.next(), None);
    let items = receiver.drain();
    assert_eq!(items.size_hint().1, Some(3));
    sender.try_send(4).unwrap();
    assert!(items.inspect(|item| sender.try_send(item + 4).unwrap()).eq([1, 2, 3]));
    sender.close();
    assert!(receiver.drain().eq(4..8));
    assert_eq!(receiver.drain().next(), None);
}

#[test]
fn drain_does_not_wait_for_items_that_another_call_has_taken() {
    let (sender, receiver) = channel(4);
    sender.send_batch(&mut [1, 2, 3].into()).unwrap();
    let items = receiver.drain();
    assert_eq!(receiver.try_recv(), Ok(1));
    assert!(items.eq([2, 3]));
}

#[test]
fn an_unfinished_drain_loses_nothing() {
    let (sender, mut receiver) = channel(4);
    sender.send_batch(&mut [1, 2].into()).unwrap();
    assert_eq!(receiver.drain().next(), Some(1));
    assert_eq!(ready(receiver.recv_async()), Ok(2));
}

#[test]
fn drain_wakes_a_sender() {
    let (mut sender, receiver) = channel(2);
    sender.send_batch(&mut [1, 2].into()).unwrap();
    let items = receiver.drain();
    let task = Inline::spawn(async move { sender.send_async(3).await.unwrap() });
    assert!(items.eq([1, 2]) && task.is_finished());
    assert_eq!(receiver.try_recv(), Ok(3));
}
