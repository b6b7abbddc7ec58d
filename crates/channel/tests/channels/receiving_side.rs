//! Receivers as the side that waits, and items as what they wait for.

use std::time::Duration;

use super::super::{Receiver, Sender, channel};

/// An end that has to wait, and the end that it waits for.
pub fn scarce(capacity: usize) -> (Receiver<u8>, Sender<u8>) {
    let (sender, receiver) = channel(capacity);
    (receiver, sender)
}

/// Lets one call through.
pub fn supply(sender: &Sender<u8>) {
    sender.try_send(0).unwrap();
}

pub async fn call_async(receiver: &Receiver<u8>) -> bool {
    receiver.recv_async().await.is_ok()
}

pub fn call_within(receiver: &Receiver<u8>, timeout: Duration) -> bool {
    receiver.recv_timeout(timeout).is_ok()
}

pub fn try_call(receiver: &Receiver<u8>) -> bool {
    receiver.try_recv().is_ok()
}
