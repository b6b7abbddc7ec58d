//! The general channel and its peers, with four channels behind one `select!`.

use ringway_any_channel as ringway;

use crate::channel::blocking;

blocking! {
    Bounded = "ringway", (ringway::Sender<T>, ringway::Receiver<T>),
        |shape| shape.mpmc(ringway::bounded(shape.capacity));
    Unbounded = "ringway", (ringway::Sender<T>, ringway::Receiver<T>),
        |shape| shape.mpmc(ringway::unbounded());
}

/// Declares contenders that give each of four producers a channel, and whose pop selects among them.
macro_rules! selecting {
    ($($type:ident = $name:literal, $library:ident, |$a:ident, $b:ident, $c:ident, $d:ident| $select:expr;)*) => {$(
        ringway_bench_harness::contender! {
            $type = $name, ($library::Sender<T>, [$library::Receiver<T>; 4]),
            open: |shape| shape.fan_in(|| $library::bounded(shape.capacity)),
            put: |tx, item| assert!(tx.send(item).is_ok(), "a receiver outlives the run"),
            pop: |rx| {
                let [$a, $b, $c, $d] = &*rx;
                $select.ok()
            },
        }
    )*};
}

selecting! {
    Select = "ringway", ringway, |a, b, c, d| ringway::select! {
        recv(a) -> item => item,
        recv(b) -> item => item,
        recv(c) -> item => item,
        recv(d) -> item => item,
    };
    CrossbeamSelect = "crossbeam-channel", crossbeam_channel, |a, b, c, d| crossbeam_channel::select! {
        recv(a) -> item => item,
        recv(b) -> item => item,
        recv(c) -> item => item,
        recv(d) -> item => item,
    };
    FlumeSelect = "flume", flume, |a, b, c, d| flume::Selector::new()
        .recv(a, |item| item)
        .recv(b, |item| item)
        .recv(c, |item| item)
        .recv(d, |item| item)
        .wait();
}

#[cfg(feature = "tasks")]
crate::tasks::asynchronous! {
    Tasks = "ringway", (ringway::Sender<u64>, ringway::Receiver<u64>), send_async, recv_async,
        |shape| shape.mpmc(ringway::bounded(shape.capacity));
}
