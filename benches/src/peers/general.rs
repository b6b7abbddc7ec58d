//! Channels with one type of handle for every capacity and topology.

use crossbeam_channel as crossbeam;

use crate::channel::blocking;

blocking! {
    Crossbeam = "crossbeam-channel", (crossbeam::Sender<T>, crossbeam::Receiver<T>),
        |shape| shape.mpmc(crossbeam::bounded(shape.capacity));
    Flume = "flume", (flume::Sender<T>, flume::Receiver<T>),
        |shape| shape.mpmc(flume::bounded(shape.capacity));
    Kanal = "kanal", (kanal::Sender<T>, kanal::Receiver<T>),
        |shape| shape.mpmc(kanal::bounded(shape.capacity));

    UnboundedCrossbeam = "crossbeam-channel", (crossbeam::Sender<T>, crossbeam::Receiver<T>),
        |shape| shape.mpmc(crossbeam::unbounded());
    UnboundedFlume = "flume", (flume::Sender<T>, flume::Receiver<T>),
        |shape| shape.mpmc(flume::unbounded());
    UnboundedKanal = "kanal", (kanal::Sender<T>, kanal::Receiver<T>),
        |shape| shape.mpmc(kanal::unbounded());
}
