//! Receivers as the side that waits, and items as what they wait for.

use std::time::Duration;

use futures_util::FutureExt;

use super::super::{Receiver, Sender, channel};

pub type End = Receiver<u8>;
pub type Other = Sender<u8>;

/// An end that has to wait, and the end that it waits for.
pub fn scarce(capacity: usize) -> (Receiver<u8>, Sender<u8>) {
    let (sender, receiver) = channel(capacity);
    (receiver, sender)
}

/// Lets one call through.
pub fn supply(sender: &Sender<u8>) {
    sender.try_send(0).unwrap();
}

/// Not an `async fn`, which could not be polled again after a panic.
pub fn call_async(receiver: &Receiver<u8>) -> impl Future<Output = bool> {
    receiver.recv_async().map(|item| item.is_ok())
}

pub async fn call_batch_async(receiver: &Receiver<u8>, count: usize) -> bool {
    receiver.recv_batch_async(&mut Vec::new(), count).await.is_ok()
}

pub fn call_batch(receiver: &Receiver<u8>) -> bool {
    receiver.recv_batch(&mut Vec::new(), 1).is_ok()
}

pub fn call_within(receiver: &Receiver<u8>, timeout: Duration) -> bool {
    receiver.recv_timeout(timeout).is_ok()
}

pub fn try_call(receiver: &Receiver<u8>) -> bool {
    receiver.try_recv().is_ok()
}
