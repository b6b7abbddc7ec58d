//! The channel for tokio's users.

use ringway_tokio_mpsc as mpsc;

use crate::tasks::asynchronous;

asynchronous! {
    Bounded = "ringway", (mpsc::Sender<u64>, mpsc::Receiver<u64>), send, recv,
        |shape| shape.mpsc(mpsc::channel(shape.capacity));
    Unbounded = "ringway", (mpsc::UnboundedSender<u64>, mpsc::UnboundedReceiver<u64>),
        send => std::future::ready, recv, |shape| shape.mpsc(mpsc::unbounded_channel());
}
