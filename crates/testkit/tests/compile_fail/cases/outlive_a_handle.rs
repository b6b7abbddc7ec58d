//! A future cannot outlive its handle, nor a handle the borrows in its items.

use ringway_mpmc::channel::{Receiver, RecvFuture, SendFuture, Sender, bounded};

fn send(sender: Sender<u8>) -> SendFuture<'static, u8> {
    sender.send_async(1)
}

fn receive(receiver: Receiver<u8>) -> RecvFuture<'static, u8> {
    receiver.recv_async()
}

fn stream() {
    let (sender, receiver) = bounded(1);
    let _stream = receiver.into_stream();
    let text = String::new();
    let _ = sender.send(&text);
    drop(sender);
}

fn main() {}
