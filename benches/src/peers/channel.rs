//! Channels. Where a crate has a flavour for each topology, each row gets the one that fits.

use std::sync::mpsc as std_mpsc;

use crossfire::{MRx, MTx, Rx, Tx, mpmc, mpsc, spsc};

pub use super::general::*;
use crate::channel::blocking;

blocking! {
    CrossfireSpsc = "crossfire", (Tx<spsc::Array<T>>, Rx<spsc::Array<T>>),
        |shape| shape.spsc(spsc::bounded_blocking(shape.capacity));
    CrossfireMpsc = "crossfire", (MTx<mpsc::Array<T>>, Rx<mpsc::Array<T>>),
        |shape| shape.mpsc(mpsc::bounded_blocking(shape.capacity));
    CrossfireMpmc = "crossfire", (MTx<mpmc::Array<T>>, MRx<mpmc::Array<T>>),
        |shape| shape.mpmc(mpmc::bounded_blocking(shape.capacity));
    Std = "std", (std_mpsc::SyncSender<T>, std_mpsc::Receiver<T>),
        |shape| shape.mpsc(std_mpsc::sync_channel(shape.capacity));

    UnboundedCrossfireMpsc = "crossfire", (MTx<mpsc::List<T>>, Rx<mpsc::List<T>>),
        |shape| shape.mpsc(mpsc::unbounded_blocking());
    UnboundedCrossfireMpmc = "crossfire", (MTx<mpmc::List<T>>, MRx<mpmc::List<T>>),
        |shape| shape.mpmc(mpmc::unbounded_blocking());
    UnboundedStd = "std", (std_mpsc::Sender<T>, std_mpsc::Receiver<T>),
        |shape| shape.mpsc(std_mpsc::channel());
}

ringway_bench_harness::contender! {
    Chenal = "chenal", (chenal::mpsc::MTx<T>, chenal::mpsc::Rx<T>),
    open: |shape| shape.mpsc(chenal::mpsc::channel(shape.capacity)),
    put: |tx, item| assert!(tx.send_blocking(item).is_ok(), "a receiver outlives the run"),
    pop: |rx| rx.recv_blocking().ok(),
    pop_now: |rx| rx.try_recv().ok(),
    pop_within: |rx, timeout| rx.recv_timeout(timeout).ok(),
}
