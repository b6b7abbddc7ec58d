//! A receiver that keeps its own place: `poll_recv`, and the two streams.

use std::future::poll_fn;
use std::sync::Arc;
use std::task::Poll::{Pending, Ready};

use futures_core::FusedStream;
use futures_util::StreamExt;
use ringway_channel::common::RecvError;

use super::{Sender, channel};
use crate::support::{pending, poll_with, ready};

#[test]
fn poll_recv_wakes_the_latest_waker_for_an_item_and_for_the_end() {
    let (sender, mut receiver) = channel(1);
    let [old, new] = [(); 2].map(|()| pending(poll_fn(|context| receiver.poll_recv(context))).1);
    sender.try_send(7).unwrap();
    assert!(new.is_woken() && !old.is_woken());
    assert_eq!(poll_with(|context| receiver.poll_recv(context)), Ready(Ok(7)));

    let (_, flag) = pending(poll_fn(|context| receiver.poll_recv(context)));
    drop(sender);
    assert!(flag.is_woken());
    assert_eq!(poll_with(|context| receiver.poll_recv(context)), Ready(Err(RecvError)));
}

#[test]
fn an_abandoned_poll_recv_does_not_swallow_the_wake_of_a_later_call() {
    let (sender, mut receiver) = channel(1);
    assert_eq!(poll_with(|context| receiver.poll_recv(context)), Pending);
    let (future, flag) = pending(receiver.recv_async());
    sender.try_send(7).unwrap();
    assert!(flag.is_woken());
    assert_eq!(ready(future), Ok(7));
}

fn ends_after_its_last_item(sender: Sender<u8>, mut stream: impl FusedStream<Item = u8> + Unpin) {
    let (next, flag) = pending(stream.next());
    sender.try_send(1).unwrap();
    assert!(flag.is_woken());
    assert_eq!(ready(next), Some(1));
    sender.try_send(2).unwrap();
    sender.close();
    assert!(!stream.is_terminated());
    assert_eq!(ready(stream.next()), Some(2));
    for _ in 0..2 {
        assert_eq!(ready(stream.next()), None);
        assert!(stream.is_terminated());
    }
}

#[test]
fn a_receiver_is_a_fused_stream() {
    let (sender, receiver) = channel(1);
    ends_after_its_last_item(sender, receiver);
}

#[test]
fn into_stream_makes_a_fused_stream_and_forgets_an_earlier_poll() {
    let (sender, mut receiver) = channel(1);
    let (_, old) = pending(receiver.next());
    let stream = receiver.into_stream();
    assert_eq!(Arc::strong_count(&old), 1);
    ends_after_its_last_item(sender, stream);
}

#[test]
fn dropping_the_stream_disconnects() {
    let (sender, receiver) = channel::<u8>(1);
    let stream = receiver.into_stream();
    assert!(!sender.is_disconnected());
    drop(stream);
    assert!(sender.is_disconnected());
}
