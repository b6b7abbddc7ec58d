//! The general channel and its peers, called directly and through selection.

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

/// Declares contenders whose every thread has the same four channels, and selects among them.
macro_rules! selecting_both {
    ($($type:ident = $name:literal, $library:ident, $receiving:ty;)*) => {$(
        ringway_bench_harness::contender! {
            $type = $name, ([$library::Sender<T>; 4], [$library::Receiver<T>; 4]),
            open: |shape| {
                let [a, b, c, d] = [(); 4].map(|()| $library::bounded(shape.capacity));
                shape.mpmc(([a.0, b.0, c.0, d.0], [a.1, b.1, c.1, d.1]))
            },
            put: |tx, item| {
                let [a, b, c, d] = &*tx;
                let sent = $library::select! {
                    send(a, item) -> sent => sent,
                    send(b, item) -> sent => sent,
                    send(c, item) -> sent => sent,
                    send(d, item) -> sent => sent,
                };
                assert!(sent.is_ok(), "a receiver outlives the run")
            },
            pop: |rx| <$receiving>::pop(rx),
        }
    )*};
}

selecting_both! {
    SelectBoth = "ringway", ringway, Select;
    CrossbeamSelectBoth = "crossbeam-channel", crossbeam_channel, CrossbeamSelect;
}

/// Declares contenders that keep a `Select` over many channels, of which one is ever sent to.
macro_rules! selecting_idle {
    ($($type:ident = $name:literal, $library:ident, $channels:literal;)*) => {$(
        ringway_bench_harness::contender! {
            $type = $name,
            (Vec<$library::Sender<T>>, ($library::Select<'static>, &'static [$library::Receiver<T>])),
            open: |shape| {
                let (txs, rxs): (_, Vec<_>) = (0..$channels).map(|_| $library::bounded(1)).unzip();
                // The selection borrows the receivers, so each run leaks them.
                let rxs = &*rxs.leak();
                let mut select = $library::Select::new();
                for rx in rxs {
                    select.recv(rx);
                }
                shape.spsc((txs, (select, rxs)))
            },
            put: |tx, item| assert!(tx[$channels / 2].send(item).is_ok(), "the receivers are leaked"),
            pop: |rx| {
                let operation = rx.0.select();
                let chosen = &rx.1[operation.index()];
                operation.recv(chosen).ok()
            },
        }
    )*};
}

selecting_idle! {
    Select64 = "ringway", ringway, 64;
    Select5000 = "ringway", ringway, 5000;
    CrossbeamSelect64 = "crossbeam-channel", crossbeam_channel, 64;
    CrossbeamSelect5000 = "crossbeam-channel", crossbeam_channel, 5000;
}

#[cfg(feature = "tasks")]
crate::tasks::asynchronous! {
    Tasks = "ringway", (ringway::Sender<u64>, ringway::Receiver<u64>), send_async, recv_async,
        |shape| shape.mpmc(ringway::bounded(shape.capacity));
    UnboundedTasks = "ringway", (ringway::Sender<u64>, ringway::Receiver<u64>), send_async, recv_async,
        |shape| shape.mpmc(ringway::unbounded());
}
