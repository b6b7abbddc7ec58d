//! Several receivers that wait for the same items.

use std::pin::Pin;
use std::sync::Arc;
use std::thread;

use futures_core::Stream;
use futures_util::StreamExt;
use ringway_channel::common::*;
use ringway_testkit::{Ledger, watchdog};

use super::channel;
use crate::support::{
    Panics, ROUNDS, SHORT, pending, poll, poll_with, ready, ready_soon, settle, straddle_timeout,
};

#[test]
fn only_the_last_receiver_disconnects() {
    let (ledger, (sender, first)) = (Ledger::new(), channel(1));
    let second = first.clone();
    assert!(first.same_channel(&second) && !first.same_channel(&channel(1).1));
    sender.try_send(ledger.item()).unwrap();
    assert_eq!((sender.receiver_count(), first.receiver_count()), (2, 2));
    drop(first);
    assert_eq!((sender.is_disconnected(), ledger.alive()), (false, 1));
    assert_eq!(sender.receiver_count(), 1);
    drop(second);
    assert_eq!((sender.is_disconnected(), ledger.alive()), (true, 0));
}

#[test]
fn a_cancelled_receive_passes_its_wake_on() {
    let (sender, receiver) = channel(1);
    let (first, first_flag) = pending(receiver.recv_async());
    let (second, second_flag) = pending(receiver.recv_async());
    sender.try_send(7).unwrap();
    assert!(first_flag.is_woken() && !second_flag.is_woken());
    drop(first);
    assert!(second_flag.is_woken());
    assert_eq!(ready(second), Ok(7));
}

#[test]
fn an_overtaken_poll_recv_or_stream_holds_nothing() {
    let (sender, receiver) = channel(1);
    let (mut polled, mut stream) = (receiver.clone(), receiver.clone());
    for item in 0..10 {
        assert!(poll_with(|context| polled.poll_recv(context)).is_pending());
        assert!(poll_with(|context| stream.poll_next_unpin(context)).is_pending());
        sender.try_send(item).unwrap();
        assert_eq!(ready_soon(receiver.recv_async()).0, Ok(item));
    }
}

#[test]
fn a_receive_that_times_out_does_not_swallow_a_wake() {
    watchdog(|| {
        for round in 0..ROUNDS {
            let (sender, receiver) = channel(1);
            thread::scope(|scope| {
                let hasty = scope.spawn(|| receiver.recv_timeout(SHORT));
                straddle_timeout(round);
                let (patient, flag) = pending(receiver.recv_async());
                sender.send(7).unwrap();
                if hasty.join().unwrap().is_ok() {
                    sender.send(7).unwrap();
                }
                assert!(flag.is_woken());
                assert_eq!(ready(patient), Ok(7));
            });
        }
    });
}

#[test]
fn a_panicking_waker_does_not_swallow_a_wake() {
    watchdog(|| {
        let (sender, receiver) = channel(1);
        let mut first = Box::pin(receiver.recv_async());
        assert!(poll(&mut first, Arc::new(Panics)).is_pending());
        let (second, flag) = pending(receiver.recv_async());
        sender.send(7).unwrap();
        assert!(flag.is_woken());
        assert_eq!(ready(second), Ok(7));
    });
}

#[test]
fn an_abandoned_stream_does_not_swallow_a_wake() {
    let (sender, receiver) = channel(1);
    let mut stream = receiver.clone();
    let (next, stream_flag) =
        pending(std::future::poll_fn(|cx| Pin::new(&mut stream).poll_next(cx)));
    drop(next);
    let (future, flag) = pending(receiver.recv_async());
    sender.try_send(7).unwrap();
    assert!(stream_flag.is_woken() && flag.is_woken());
    assert_eq!(ready(future), Ok(7));
}

#[test]
fn a_batch_wakes_a_receiver_for_each_item() {
    let (sender, receiver) = channel(2);
    let waiting = [(); 3].map(|()| pending(receiver.recv_async()));
    assert_eq!(sender.send_batch(&mut [0, 1].into()), Ok(2));
    assert_eq!(waiting.each_ref().map(|(_, flag)| flag.is_woken()), [true, true, false]);
}

#[test]
fn four_waiting_receivers_return_when_the_last_sender_goes() {
    watchdog(|| {
        let (sender, receiver) = channel::<u8>(1);
        let waiters = [(); 4].map(|()| {
            let receiver = receiver.clone();
            thread::spawn(move || receiver.recv())
        });
        settle();
        drop(sender);
        assert_eq!(waiters.map(|waiter| waiter.join().unwrap()), [Err(RecvError); 4]);
    });
}

#[test]
fn one_item_wakes_one_of_many_idle_streams() {
    let (sender, receiver) = channel(1);
    let mut tasks = Vec::from_iter((0..if cfg!(miri) { 8 } else { 500 }).map(|_| {
        let mut stream = receiver.clone().into_stream();
        pending(async move { while stream.next().await.is_some() {} })
    }));
    for item in 0..3 {
        sender.try_send(item).unwrap();
        let mut polls = 0;
        while let Some((task, flag)) = tasks.iter_mut().find(|(_, flag)| flag.take()) {
            assert!(poll(task, flag.clone()).is_pending());
            polls += 1;
            assert!(polls <= 4);
        }
        assert!(receiver.is_empty());
    }
}

#[test]
fn a_dropped_stream_passes_its_wake_on() {
    let (sender, receiver) = channel(1);
    let mut stream = receiver.clone().into_stream();
    let (_, first) = pending(stream.next());
    let (future, second) = pending(receiver.recv_async());
    sender.try_send(7).unwrap();
    assert!(first.is_woken() && !second.is_woken());
    drop(stream);
    assert!(second.is_woken());
    assert_eq!(ready(future), Ok(7));
}

#[test]
fn a_cancelled_batch_receive_passes_its_wake_on() {
    let ((sender, receiver), mut items) = (channel(1), Vec::new());
    let (batch, _) = pending(receiver.recv_batch_async(&mut items, 4));
    let (future, flag) = pending(receiver.recv_async());
    sender.try_send(7).unwrap();
    drop(batch);
    assert!(flag.is_woken());
    assert_eq!(ready(future), Ok(7));
}
