//! Sending, receiving, cancelling and counting.

use std::task::Poll;

use ringway_testkit::suite::panic_message;

use super::mpsc::error::{TryRecvError, TrySendError};
use super::mpsc::{channel, unbounded_channel};
use crate::support::{Alarm, now, waiting};

#[test]
fn an_impossible_capacity_panics() {
    let most = tokio::sync::Semaphore::MAX_PERMITS;
    assert!(panic_message(|| channel::<u8>(0)).contains("buffer > 0"));
    for capacity in [most + 1, usize::MAX / 2, usize::MAX] {
        assert!(panic_message(|| channel::<u8>(capacity)).contains(&most.to_string()));
    }

    let (sender, mut receiver) = channel(most);
    sender.try_send(1).unwrap();
    let everything = waiting(sender.reserve_many(most));
    assert_eq!((sender.capacity(), sender.is_closed()), (0, false));
    assert_eq!(receiver.try_recv(), Ok(1));
    drop(everything.finish().unwrap());
    receiver.close();
    assert_eq!((sender.capacity(), sender.is_closed()), (most, true));
}

#[test]
fn capacity_is_what_items_and_permits_leave() {
    let (sender, mut receiver) = channel(3);
    now(sender.send(1)).unwrap();
    let _permit = sender.try_reserve().unwrap();
    assert_eq!((sender.capacity(), sender.max_capacity()), (1, 3));
    assert_eq!((receiver.capacity(), receiver.max_capacity()), (1, 3));
    assert_eq!((receiver.len(), receiver.is_empty()), (1, false));
    assert_eq!(now(receiver.recv()), Some(1));
    assert_eq!((receiver.capacity(), receiver.len(), receiver.is_empty()), (2, 0, true));
}

#[test]
fn waiting_sends_go_in_the_order_that_they_came() {
    let (sender, mut receiver) = channel(1);
    sender.try_send(0).unwrap();
    assert_eq!(sender.try_send(9), Err(TrySendError::Full(9)));
    let sends = [1, 2, 3].map(|item| waiting(sender.send(item)));
    for (item, send) in (0..).zip(sends) {
        assert_eq!(receiver.try_recv(), Ok(item));
        send.finish().unwrap();
    }
}

#[test]
fn a_cancelled_send_has_sent_nothing_and_passes_its_turn_on() {
    let (sender, mut receiver) = channel(1);
    sender.try_send(0).unwrap();
    let [first, second] = [1, 2].map(|item| waiting(sender.send(item)));
    assert_eq!(receiver.try_recv(), Ok(0));
    drop(first);
    second.finish().unwrap();
    assert_eq!(receiver.try_recv(), Ok(2));
    assert_eq!(receiver.try_recv(), Err(TryRecvError::Empty));
}

#[test]
fn a_cancelled_receive_loses_nothing() {
    let (sender, mut receiver) = channel(2);
    let one = waiting(receiver.recv());
    sender.try_send(1).unwrap();
    assert!(one.alarm.is_woken());
    drop(one);
    assert_eq!(receiver.try_recv(), Ok(1));

    let mut items = Vec::new();
    let many = waiting(receiver.recv_many(&mut items, 2));
    sender.try_send(2).unwrap();
    drop(many);
    assert_eq!((items.len(), receiver.try_recv()), (0, Ok(2)));
}

#[test]
fn recv_many_appends_up_to_its_limit_and_frees_that_much_room() {
    let (sender, mut receiver) = channel(3);
    let mut items = vec![0];
    assert_eq!(now(receiver.recv_many(&mut items, 0)), 0);
    (1..=3).for_each(|item| sender.try_send(item).unwrap());
    let sends = [4, 5].map(|item| waiting(sender.send(item)));
    assert_eq!(now(receiver.recv_many(&mut items, 2)), 2);
    sends.into_iter().for_each(|send| send.finish().unwrap());
    assert_eq!(receiver.blocking_recv_many(&mut items, usize::MAX), 3);
    assert_eq!(items, [0, 1, 2, 3, 4, 5]);

    let last = waiting(receiver.recv_many(&mut items, 1));
    drop(sender);
    assert_eq!(last.finish(), 0);
    assert_eq!(receiver.blocking_recv_many(&mut items, 1), 0);
}

#[test]
fn the_latest_poll_is_the_one_that_is_woken() {
    let (sender, mut receiver) = unbounded_channel();
    let (early, late, mut items) = (Alarm::new(), Alarm::new(), Vec::new());
    assert!(early.poll(|context| receiver.poll_recv(context)).is_pending());
    assert!(late.poll(|context| receiver.poll_recv_many(context, &mut items, 2)).is_pending());
    sender.send(1).unwrap();
    assert_eq!((early.is_woken(), late.is_woken()), (false, true));
    assert_eq!(late.poll(|context| receiver.poll_recv(context)), Poll::Ready(Some(1)));

    assert!(early.poll(|context| receiver.poll_recv(context)).is_pending());
    let receive = waiting(receiver.recv());
    sender.send(2).unwrap();
    assert_eq!(receive.finish(), Some(2));
    assert!(early.poll(|context| receiver.poll_recv(context)).is_pending());
    sender.send(3).unwrap();
    assert!(early.is_woken());
}

#[test]
fn weak_senders_are_counted_and_keep_nothing_open() {
    let (sender, mut receiver) = unbounded_channel();
    let weak = sender.downgrade();
    let (other, upgraded) = (weak.clone(), weak.upgrade().unwrap());
    assert!(upgraded.same_channel(&sender) && !sender.same_channel(&unbounded_channel().0));
    assert_eq!((sender.strong_count(), sender.weak_count()), (2, 2));
    upgraded.send(1).unwrap();
    drop((other, upgraded));
    assert_eq!((receiver.sender_strong_count(), receiver.sender_weak_count()), (1, 1));
    drop(sender);
    assert_eq!((weak.strong_count(), weak.weak_count()), (0, 1));
    assert!(weak.upgrade().is_none() && receiver.is_closed());
    assert_eq!((receiver.blocking_recv(), receiver.blocking_recv()), (Some(1), None));
}
