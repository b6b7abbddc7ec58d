//! Senders as the side that waits, and room as what they wait for.

use std::time::Duration;

use futures_util::FutureExt;

use super::super::{Receiver, Sender, channel};

pub type End = Sender<u8>;
pub type Other = Receiver<u8>;

/// An end that has to wait, and the end that it waits for.
pub fn scarce(capacity: usize) -> (Sender<u8>, Receiver<u8>) {
    let (sender, receiver) = channel(capacity);
    while sender.try_send(0).is_ok() {}
    (sender, receiver)
}

/// Lets one call through.
pub fn supply(receiver: &Receiver<u8>) {
    receiver.try_recv().unwrap();
}

/// Not an `async fn`, which could not be polled again after a panic.
pub fn call_async(sender: &Sender<u8>) -> impl Future<Output = bool> {
    sender.send_async(0).map(|sent| sent.is_ok())
}

pub async fn call_batch_async(sender: &Sender<u8>, count: usize) -> bool {
    sender.send_batch_async(&mut vec![0; count].into()).await.is_ok()
}

pub fn call_batch(sender: &Sender<u8>) -> bool {
    sender.send_batch(&mut [0].into()).is_ok()
}

pub fn call_within(sender: &Sender<u8>, timeout: Duration) -> bool {
    sender.send_timeout(0, timeout).is_ok()
}

pub fn try_call(sender: &Sender<u8>) -> bool {
    sender.try_send(0).is_ok()
}
