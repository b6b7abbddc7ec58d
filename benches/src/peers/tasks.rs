//! Async channels. Where a crate has a flavour for each topology, each row gets the one that fits.

use crossfire::{AsyncRx, AsyncTx, MAsyncRx, MAsyncTx, mpmc, mpsc, spsc};
use tokio::sync::mpsc as tokio_mpsc;

use crate::tasks::asynchronous;

asynchronous! {
    Chenal = "chenal", (chenal::mpsc::MTx<u64>, chenal::mpsc::Rx<u64>), send, recv,
        |shape| shape.mpsc(chenal::mpsc::channel(shape.capacity));
    Tachyonix = "tachyonix", (tachyonix::Sender<u64>, tachyonix::Receiver<u64>), send, recv,
        |shape| shape.mpsc(tachyonix::channel(shape.capacity));
    CrossfireSpsc = "crossfire", (AsyncTx<spsc::Array<u64>>, AsyncRx<spsc::Array<u64>>), send, recv,
        |shape| shape.spsc(spsc::bounded_async(shape.capacity));
    CrossfireMpsc = "crossfire", (MAsyncTx<mpsc::Array<u64>>, AsyncRx<mpsc::Array<u64>>), send, recv,
        |shape| shape.mpsc(mpsc::bounded_async(shape.capacity));
    CrossfireMpmc = "crossfire", (MAsyncTx<mpmc::Array<u64>>, MAsyncRx<mpmc::Array<u64>>), send, recv,
        |shape| shape.mpmc(mpmc::bounded_async(shape.capacity));
    Tokio = "tokio", (tokio_mpsc::Sender<u64>, tokio_mpsc::Receiver<u64>), send, recv,
        |shape| shape.mpsc(tokio_mpsc::channel(shape.capacity));
    AsyncChannel = "async-channel", (async_channel::Sender<u64>, async_channel::Receiver<u64>), send, recv,
        |shape| shape.mpmc(async_channel::bounded(shape.capacity));
    Kanal = "kanal", (kanal::AsyncSender<u64>, kanal::AsyncReceiver<u64>), send, recv,
        |shape| shape.mpmc(kanal::bounded_async(shape.capacity));
    Flume = "flume", (flume::Sender<u64>, flume::Receiver<u64>), send_async, recv_async,
        |shape| shape.mpmc(flume::bounded(shape.capacity));

    UnboundedKanal = "kanal", (kanal::AsyncSender<u64>, kanal::AsyncReceiver<u64>), send, recv,
        |shape| shape.mpmc(kanal::unbounded_async());
    UnboundedTokio = "tokio", (tokio_mpsc::UnboundedSender<u64>, tokio_mpsc::UnboundedReceiver<u64>),
        send => std::future::ready, recv, |shape| shape.mpsc(tokio_mpsc::unbounded_channel());
}
