//! Which types may be sent, shared and cloned. The compiler checks all of this file.

use std::cell::Cell;
use std::marker::PhantomPinned;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::sync::{Arc, MutexGuard};

use ringway_mpmc as mpmc;
use ringway_mpsc::{self as mpsc, impl_linked, intrusive};
use ringway_msqueue::{self as msqueue, epoch};
use ringway_spsc as spsc;
use static_assertions::{assert_impl_all, assert_not_impl_any};

/// Neither `Send` nor `Sync`.
type Local = Rc<u8>;
/// `Send` and not `Sync`.
type Unshared = Cell<u8>;
/// `Sync` and not `Send`.
type Unsent = MutexGuard<'static, u8>;

struct Node<T> {
    link: intrusive::Link,
    _item: T,
}
impl_linked!([T] Node<T>, link);

/// Asserts that each type, with `$item` for its `T`, is all or none of the traits.
macro_rules! with_item {
    ($item:ty => $assert:ident $traits:tt: $($holder:ty),+) => {
        $(with_item!(@one $item, $assert, $traits, $holder);)+
    };
    (@one $item:ty, $assert:ident, [$($trait:path),+], $holder:ty) => {
        const _: () = {
            type T = $item;
            $assert!($holder: $($trait),+);
        };
    };
}

/// These move items between threads, so they need `T: Send`, and no more than that to be sent.
macro_rules! moves_items {
    ($($holder:ty),+) => {
        with_item!(Unshared => assert_impl_all [Send]: $($holder),+);
        with_item!(Local => assert_not_impl_any [Send, Sync]: $($holder),+);
        with_item!(Unsent => assert_not_impl_any [Send]: $($holder),+);
    };
}

/// These push or pop through `&self`, and never lend an item that way.
macro_rules! shared {
    ($($holder:ty),+ $(,)?) => {
        moves_items!($($holder),+);
        with_item!(Unshared => assert_impl_all [Sync]: $($holder),+);
        with_item!(Unsent => assert_not_impl_any [Sync]: $($holder),+);
    };
}

/// There is only one of each of these.
macro_rules! single {
    ($($holder:ty),+ $(,)?) => {
        moves_items!($($holder),+);
        with_item!(u8 => assert_not_impl_any [Clone]: $($holder),+);
    };
}

/// These are single and lend items through `&self`: two threads must not look at one `Cell`.
macro_rules! lends_items {
    ($($holder:ty),+ $(,)?) => {
        single!($($holder),+);
        with_item!(Unshared => assert_not_impl_any [Sync]: $($holder),+);
    };
}

/// These are single and push or pop through `&self`, so they are never `Sync`.
macro_rules! unshared {
    ($($holder:ty),+ $(,)?) => {
        single!($($holder),+);
        with_item!(u8 => assert_not_impl_any [Sync]: $($holder),+);
    };
}

shared! {
    spsc::StaticQueue<T, 4>,
    mpmc::Queue<T>,
    mpmc::StaticQueue<T, 4>,
    mpmc::LockFreeQueue<T>,
    mpsc::bounded::Producer<T>,
    mpsc::unbounded::Producer<T>,
    mpsc::linked::Producer<T>,
    intrusive::Queue<Box<Node<T>>>,
    intrusive::Queue<&'static mut Node<T>>,
    msqueue::Queue<T>,
    msqueue::SegmentQueue<T>,
    epoch::Queue<T>,
    epoch::SegmentQueue<T>,
    mpsc::channel::Sender<T>,
    mpsc::channel::UnboundedSender<T>,
    mpmc::channel::Sender<T>,
    mpmc::channel::Receiver<T>,
    msqueue::channel::Sender<T>,
    msqueue::channel::Receiver<T>,
    mpsc::channel::WeakSender<T>,
    mpsc::channel::UnboundedWeakSender<T>,
    mpmc::channel::WeakSender<T>,
    msqueue::channel::WeakSender<T>,
}

single! {
    spsc::Producer<T>,
    spsc::StaticProducer<'static, T>,
    spsc::WriteChunk<'static, T>,
    spsc::DefaultChunk<'static, T>,
    spsc::Drain<'static, T>,
    mpmc::IntoIter<T>,
    mpmc::StaticIntoIter<T, 4>,
    mpmc::LockFreeIntoIter<T>,
    msqueue::IntoIter<T>,
    msqueue::SegmentIntoIter<T>,
    epoch::IntoIter<T>,
    epoch::SegmentIntoIter<T>,
}

lends_items! {
    spsc::Consumer<T>,
    spsc::StaticConsumer<'static, T>,
    spsc::ReadChunk<'static, T>,
    mpsc::bounded::Consumer<T>,
    mpsc::unbounded::Consumer<T>,
    mpsc::linked::Consumer<T>,
    intrusive::Consumer<'static, Box<Node<T>>>,
}

unshared! {
    spsc::channel::Sender<T>,
    spsc::channel::Receiver<T>,
    spsc::channel::IntoIter<T>,
    mpsc::channel::Receiver<T>,
    mpsc::channel::IntoIter<T>,
    mpsc::channel::UnboundedReceiver<T>,
    mpsc::channel::UnboundedIntoIter<T>,
}

// These borrow a single receiver, so sending one would make a second consumer.
with_item!(u8 => assert_not_impl_any [Send]:
    spsc::channel::Iter<'static, T>,
    spsc::channel::TryIter<'static, T>,
    mpsc::channel::Iter<'static, T>,
    mpsc::channel::TryIter<'static, T>,
    mpsc::channel::UnboundedIter<'static, T>,
    mpsc::channel::UnboundedTryIter<'static, T>,
    spsc::channel::Drain<'static, T>,
    mpsc::channel::Drain<'static, T>,
    mpsc::channel::UnboundedDrain<'static, T>
);

moves_items!(mpmc::channel::Drain<'static, T>, msqueue::channel::Drain<'static, T>);

// An iterator over `&T`, or a queue of shared handles, would take a `Cell` to a second thread.
with_item!(Unshared => assert_not_impl_any [Send, Sync]:
    spsc::Iter<'static, T>,
    mpmc::Iter<'static, T>,
    intrusive::Queue<Arc<Node<T>>>,
    intrusive::Queue<&'static Node<T>>,
    intrusive::Consumer<'static, Arc<Node<T>>>,
    intrusive::Consumer<'static, &'static Node<T>>
);
with_item!(u8 => assert_impl_all [Send, Sync]:
    spsc::Iter<'static, T>,
    mpmc::Iter<'static, T>,
    intrusive::Queue<Arc<Node<T>>>,
    intrusive::Queue<&'static Node<T>>
);

// A copy of a link would claim a place in a queue that it does not have.
assert_not_impl_any!(intrusive::Link: Clone);

/// What the futures, the sink and the stream of a channel are, whatever its handles are.
macro_rules! for_tasks {
    ($send:ty, $recv:ty, $send_batch:ty, $recv_batch:ty, $closed:ty, $sink:ty, $stream:ty) => {
        moves_items!($send, $recv, $send_batch, $recv_batch);
        single!($sink, $stream);
        with_item!(Unshared => assert_impl_all [Send]: $closed);
        with_item!(u8 => assert_not_impl_any [Clone]: $send, $recv, $send_batch, $recv_batch);
        with_item!(PhantomPinned => assert_impl_all [Unpin]:
            $send, $recv, $send_batch, $recv_batch, $closed, $sink, $stream
        );
        with_item!(u8 => assert_impl_all [Sync, UnwindSafe, RefUnwindSafe]: $send);
        with_item!(Box<dyn FnOnce() + Send> => assert_impl_all [Sync, UnwindSafe, RefUnwindSafe]:
            $recv
        );
    };
    ($($queue:ident),+) => {$(
        for_tasks!(
            $queue::channel::SendFuture<'static, T>,
            $queue::channel::RecvFuture<'static, T>,
            $queue::channel::SendBatchFuture<'static, T>,
            $queue::channel::RecvBatchFuture<'static, T>,
            $queue::channel::ClosedFuture<'static, T>,
            $queue::channel::SendSink<T>,
            $queue::channel::RecvStream<T>
        );
    )+};
}

for_tasks!(spsc, mpsc, mpmc, msqueue);
for_tasks!(
    mpsc::channel::UnboundedSendFuture<'static, T>,
    mpsc::channel::UnboundedRecvFuture<'static, T>,
    mpsc::channel::UnboundedSendBatchFuture<'static, T>,
    mpsc::channel::UnboundedRecvBatchFuture<'static, T>,
    mpsc::channel::UnboundedClosedFuture<'static, T>,
    mpsc::channel::UnboundedSendSink<T>,
    mpsc::channel::UnboundedRecvStream<T>
);

// A panic leaves a queue whole, whatever its items.
with_item!(Box<dyn FnOnce() + Send> => assert_impl_all [UnwindSafe]:
    spsc::Producer<T>, spsc::Consumer<T>, spsc::channel::Receiver<T>,
    mpsc::bounded::Consumer<T>, mpsc::unbounded::Consumer<T>, mpsc::linked::Consumer<T>,
    mpmc::Queue<T>, mpmc::LockFreeQueue<T>, msqueue::Queue<T>, msqueue::SegmentQueue<T>
);
