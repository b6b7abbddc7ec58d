//! The one interface through which the async workloads see a channel.

use std::pin::Pin;
use std::task::{Context, Poll};

use ringway_bench_harness::{Ends, Shape};

/// An async channel of `u64`s. Its calls return the channel's own futures, with nothing around them.
pub trait AsyncContender: 'static {
    /// Its name in the tables.
    const NAME: &str;

    /// What a sending task owns.
    type Tx: Send + 'static;
    /// What a receiving task owns.
    type Rx: Send + 'static;

    /// Makes a channel, and a handle for each task of `shape`.
    fn open(shape: Shape) -> Ends<Self::Tx, Self::Rx>;

    /// Sends an item, once there is room.
    fn send(tx: &mut Self::Tx, value: u64) -> impl Future<Output: Outcome<()>> + Send;

    /// Receives an item, once there is one.
    fn recv(rx: &mut Self::Rx) -> impl Future<Output: Outcome<u64>> + Send;
}

/// What a call returns: an `Option` or a `Result`, which fails only if the channel has closed.
pub trait Outcome<T>: IntoIterator<Item = T> + Sized {
    /// The value of a call on a channel that is still open.
    #[inline(always)]
    fn delivered(self) -> T {
        self.into_iter().next().expect("every handle outlives the run")
    }
}

impl<T, O: IntoIterator<Item = T>> Outcome<T> for O {}

/// Polls `future` in a function of its own, for the reason that `Calls` gives.
#[inline(never)]
pub fn poll<F: Future>(future: Pin<&mut F>, cx: &mut Context<'_>) -> Poll<F::Output> {
    future.poll(cx)
}

/// Declares [`AsyncContender`]s, given their handles and the names of their two async calls. A send
/// that is not async names a function that makes a future of its result.
macro_rules! asynchronous {
    ($(
        $type:ident = $name:literal, ($tx:ty, $rx:ty), $send:ident $(=> $ready:path)?, $recv:ident,
        |$shape:ident| $open:expr;
    )*) => {$(
        #[doc = concat!("The async contender listed as \"", $name, "\".")]
        pub struct $type;

        impl $crate::tasks::AsyncContender for $type {
            const NAME: &str = $name;

            type Tx = $tx;
            type Rx = $rx;

            fn open($shape: ringway_bench_harness::Shape) -> ringway_bench_harness::Ends<$tx, $rx> {
                $open
            }

            #[inline(always)]
            fn send(tx: &mut $tx, value: u64) -> impl Future<Output: $crate::tasks::Outcome<()>> + Send {
                $($ready)?(tx.$send(value))
            }

            #[inline(always)]
            fn recv(rx: &mut $rx) -> impl Future<Output: $crate::tasks::Outcome<u64>> + Send {
                rx.$recv()
            }
        }
    )*};
}

pub(crate) use asynchronous;
