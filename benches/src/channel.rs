//! Adapts channels whose calls wait to the harness.

/// Declares contenders whose push is a blocking `send`, and whose pop is a blocking `recv`.
macro_rules! blocking {
    ($($type:ident = $name:literal, ($tx:ty, $rx:ty), |$shape:ident| $open:expr;)*) => {$(
        ringway_bench_harness::contender! {
            $type = $name, ($tx, $rx),
            open: |$shape| $open,
            put: |tx, item| assert!(tx.send(item).is_ok(), "a receiver outlives the run"),
            pop: |rx| rx.recv().ok(),
            // kanal's `try_recv` has an `Option` inside its `Result`, and the others have the item.
            pop_now: |rx| rx.try_recv().ok().and_then(Into::into),
            pop_within: |rx, timeout| rx.recv_timeout(timeout).ok(),
        }
    )*};
}

pub(crate) use blocking;
