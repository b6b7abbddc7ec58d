//! The channels, with their default way of waiting.

use ringway_mpmc::channel as mpmc;
use ringway_mpsc::channel as mpsc;
use ringway_msqueue::channel as msqueue;
use ringway_spsc::channel as spsc;

use crate::channel::blocking;

blocking! {
    Spsc = "ringway", (spsc::Sender<T>, spsc::Receiver<T>),
        |shape| shape.spsc(spsc::bounded(shape.capacity));
    Mpsc = "ringway", (mpsc::Sender<T>, mpsc::Receiver<T>),
        |shape| shape.mpsc(mpsc::bounded(shape.capacity));
    Mpmc = "ringway", (mpmc::Sender<T>, mpmc::Receiver<T>),
        |shape| shape.mpmc(mpmc::bounded(shape.capacity));
    UnboundedMpsc = "ringway", (mpsc::UnboundedSender<T>, mpsc::UnboundedReceiver<T>),
        |shape| shape.mpsc(mpsc::unbounded());
    UnboundedMpmc = "ringway", (msqueue::Sender<T>, msqueue::Receiver<T>),
        |shape| shape.mpmc(msqueue::unbounded());
}
