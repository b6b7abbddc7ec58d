//! Senders as the side that waits, and room as what they wait for.

use std::time::Duration;

use super::super::{Receiver, Sender, channel};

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

pub async fn call_async(sender: &Sender<u8>) -> bool {
    sender.send_async(0).await.is_ok()
}

pub fn call_within(sender: &Sender<u8>, timeout: Duration) -> bool {
    sender.send_timeout(0, timeout).is_ok()
}

pub fn try_call(sender: &Sender<u8>) -> bool {
    sender.try_send(0).is_ok()
}
