//! The one interface through which the workloads see a queue.

use std::time::{Duration, Instant};

use crate::{Ends, Item, Shape};

/// A queue in the benchmark. Implement it with [`contender!`](crate::contender!).
pub trait Contender: 'static {
    /// Its name in the tables.
    const NAME: &str;
    /// Whether it rounds its capacity up to a power of two.
    const ROUNDS_UP: bool = false;

    /// What a producing thread owns.
    type Tx<T: Item>: Send;
    /// What a consuming thread owns.
    type Rx<T: Item>: Send;

    /// Makes a queue, and a handle for each thread of `shape`.
    fn open<T: Item>(shape: Shape) -> Ends<Self::Tx<T>, Self::Rx<T>>;

    /// Adds an item, or hands it back to be tried again.
    fn push<T: Item>(tx: &mut Self::Tx<T>, item: T) -> Result<(), T>;

    /// Takes an item, if there is one.
    fn pop<T: Item>(rx: &mut Self::Rx<T>) -> Option<T>;

    /// Takes an item without waiting. A channel whose `pop` waits has a call of its own for this.
    #[inline(always)]
    fn pop_now<T: Item>(rx: &mut Self::Rx<T>) -> Option<T> {
        Self::pop(rx)
    }

    /// Waits up to `timeout` for an item: by polling, unless the queue has a better way.
    #[inline(always)]
    fn pop_within<T: Item>(rx: &mut Self::Rx<T>, timeout: Duration) -> Option<T> {
        let start = Instant::now();
        loop {
            let item = Self::pop_now(rx);
            if item.is_some() || start.elapsed() >= timeout {
                return item;
            }
        }
    }

    /// Adds as many of `items` as fit: one by one, unless the queue has a better way.
    #[inline(always)]
    fn push_slice(tx: &mut Self::Tx<u64>, items: &[u64]) -> usize {
        items.iter().take_while(|&&item| Self::push(tx, item).is_ok()).count()
    }

    /// Fills as much of `room` as it can: one by one, unless the queue has a better way.
    #[inline(always)]
    fn pop_slice(rx: &mut Self::Rx<u64>, room: &mut [u64]) -> usize {
        room.iter_mut().map_while(|place| Self::pop(rx).map(|item| *place = item)).count()
    }
}

/// Declares a [`Contender`] whose calls are all inlined. `T` is the item type.
///
/// A queue that never refuses an item gives `put`, which returns nothing, in place of `push`.
///
/// ```
/// use std::sync::mpsc::{Receiver, Sender, channel};
///
/// ringway_bench_harness::contender! {
///     Std = "std", (Sender<T>, Receiver<T>),
///     open: |shape| shape.mpsc(channel()),
///     push: |tx, item| tx.send(item).map_err(|refused| refused.0),
///     pop: |rx| rx.try_recv().ok(),
/// }
/// ```
#[macro_export]
macro_rules! contender {
    (
        $type:ident = $name:literal, ($tx_type:ty, $rx_type:ty),
        open: |$shape:ident| $open:expr,
        put: |$tx:ident, $item:ident| $put:expr,
        $($rest:tt)*
    ) => {
        $crate::contender! {
            $type = $name, ($tx_type, $rx_type),
            open: |$shape| $open,
            push: |$tx, $item| {
                $put;
                Ok(())
            },
            $($rest)*
        }
    };
    (
        $type:ident = $name:literal, ($tx_type:ty, $rx_type:ty),
        $(rounds_up: $rounds_up:literal,)?
        open: |$shape:ident| $open:expr,
        push: |$tx:ident, $item:ident| $push:expr,
        pop: |$rx:ident| $pop:expr,
        $(
            pop_now: |$now_rx:ident| $pop_now:expr,
            pop_within: |$within_rx:ident, $timeout:ident| $pop_within:expr,
        )?
        $(
            push_slice: |$slice_tx:ident, $items:ident| $push_slice:expr,
            pop_slice: |$slice_rx:ident, $room:ident| $pop_slice:expr,
        )?
    ) => {
        #[doc = concat!("The contender listed as \"", $name, "\".")]
        pub struct $type;

        impl $crate::Contender for $type {
            const NAME: &str = $name;
            $(const ROUNDS_UP: bool = $rounds_up;)?

            type Tx<T: $crate::Item> = $tx_type;
            type Rx<T: $crate::Item> = $rx_type;

            #[inline(always)]
            fn open<T: $crate::Item>($shape: $crate::Shape) -> $crate::Ends<$tx_type, $rx_type> {
                $open
            }

            #[inline(always)]
            fn push<T: $crate::Item>($tx: &mut $tx_type, $item: T) -> Result<(), T> {
                $push
            }

            #[inline(always)]
            fn pop<T: $crate::Item>($rx: &mut $rx_type) -> Option<T> {
                $pop
            }

            $(
                #[inline(always)]
                fn pop_now<T: $crate::Item>($now_rx: &mut Self::Rx<T>) -> Option<T> {
                    $pop_now
                }

                #[inline(always)]
                fn pop_within<T: $crate::Item>(
                    $within_rx: &mut Self::Rx<T>,
                    $timeout: ::std::time::Duration,
                ) -> Option<T> {
                    $pop_within
                }
            )?

            $(
                #[inline(always)]
                fn push_slice($slice_tx: &mut Self::Tx<u64>, $items: &[u64]) -> usize {
                    $push_slice
                }

                #[inline(always)]
                fn pop_slice($slice_rx: &mut Self::Rx<u64>, $room: &mut [u64]) -> usize {
                    $pop_slice
                }
            )?
        }
    };
}
