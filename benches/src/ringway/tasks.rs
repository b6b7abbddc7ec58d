//! The channels, through their async calls.

use ringway_mpmc::channel as mpmc;
use ringway_mpsc::channel as mpsc;
use ringway_spsc::channel as spsc;

use crate::tasks::asynchronous;

asynchronous! {
    Spsc = "ringway", (spsc::Sender<u64>, spsc::Receiver<u64>), send_async, recv_async,
        |shape| shape.spsc(spsc::bounded(shape.capacity));
    Mpsc = "ringway", (mpsc::Sender<u64>, mpsc::Receiver<u64>), send_async, recv_async,
        |shape| shape.mpsc(mpsc::bounded(shape.capacity));
    Mpmc = "ringway", (mpmc::Sender<u64>, mpmc::Receiver<u64>), send_async, recv_async,
        |shape| shape.mpmc(mpmc::bounded(shape.capacity));
}
