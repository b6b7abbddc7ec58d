//! What a handle weighs, and what it can tell of the others.

use std::sync::Arc;

use futures_core::FusedFuture;
use futures_executor::block_on;
use futures_util::future::join;
use ringway_testkit::watchdog;

use super::{Receiver, Sender, channel};
use crate::support::{Flag, pending, poll, ready};

#[test]
fn a_handle_is_at_most_three_words() {
    let sizes = [size_of::<Sender<[u64; 99]>>(), size_of::<Receiver<[u64; 99]>>()];
    assert!(sizes.iter().all(|&size| size <= 3 * size_of::<usize>()), "{sizes:?}");
}

/// A way to close a channel. It returns the receiver if it keeps it.
type Close = fn(Receiver<u8>) -> Option<Receiver<u8>>;

const CLOSES: [Close; 2] = [
    |_| None,
    |receiver| {
        receiver.close();
        Some(receiver)
    },
];

#[test]
fn is_closed_says_so_on_both_ends() {
    for close in CLOSES {
        let (sender, receiver) = channel(1);
        assert!(!sender.is_closed() && !receiver.is_closed());
        let receiver = close(receiver);
        assert!(sender.is_closed() && receiver.is_none_or(|receiver| receiver.is_closed()));
    }
    let (sender, receiver) = channel(1);
    _ = sender.try_send(7);
    drop(sender);
    assert!(receiver.is_closed());
}

#[test]
fn closed_finishes_once_the_channel_is_closed() {
    for close in CLOSES {
        let (mut sender, receiver) = channel(1);
        _ = sender.try_send(7);
        let (mut future, old) = pending(sender.closed());
        // Neither an item nor room is what it waits for.
        _ = receiver.try_recv();
        let flag = Arc::<Flag>::default();
        assert!(poll(&mut future, flag.clone()).is_pending() && !flag.is_woken());
        let _receiver = close(receiver);
        assert!(flag.is_woken());
        ready(&mut future);
        assert_eq!([old, flag].map(|flag| Arc::strong_count(&flag)), [1, 1]);
        drop(future);
        ready(sender.closed());
    }
}

#[test]
fn a_dropped_closed_future_lets_go_of_its_waker() {
    let (mut sender, _receiver) = channel::<u8>(1);
    let (future, flag) = pending(sender.closed());
    drop(future);
    assert_eq!(Arc::strong_count(&flag), 1);
}

#[test]
fn both_ends_count_the_handles_until_they_are_dropped() {
    let (sender, receiver) = channel::<u8>(1);
    sender.close();
    assert_eq!((sender.sender_count(), sender.receiver_count()), (1, 1));
    let sink = sender.into_sink();
    assert_eq!((receiver.sender_count(), receiver.receiver_count()), (1, 1));
    drop(sink);
    assert_eq!((receiver.sender_count(), receiver.receiver_count()), (0, 1));

    let (sender, receiver) = channel::<u8>(1);
    let stream = receiver.into_stream();
    assert_eq!(sender.receiver_count(), 1);
    drop(stream);
    assert_eq!((sender.sender_count(), sender.receiver_count()), (1, 0));
}

/// Polls a future, which has to be terminated exactly if that finishes it. Says whether it did.
#[track_caller]
fn finishes<V>(future: &mut (dyn FusedFuture<Output = V> + Unpin)) -> bool {
    assert!(!future.is_terminated());
    let is_ready = poll(&mut Box::pin(&mut *future), Arc::<Flag>::default()).is_ready();
    assert_eq!(future.is_terminated(), is_ready);
    is_ready
}

#[test]
fn a_future_is_terminated_once_it_has_finished() {
    for is_closed in [false, true] {
        let (mut sender, mut receiver) = channel(1);
        let (mut items, mut batch) = (Vec::new(), [2].into());
        if is_closed {
            sender.close();
        }
        assert_eq!(finishes(&mut sender.closed()), is_closed);
        assert_eq!(finishes(&mut receiver.recv_batch_async(&mut items, 1)), is_closed);
        assert!(finishes(&mut receiver.recv_batch_async(&mut items, 0)));
        let mut receive = receiver.recv_async();
        assert_eq!(finishes(&mut receive), is_closed);
        assert!(finishes(&mut sender.send_async(1)));
        let has_room = is_closed || sender.capacity().is_none();
        assert_eq!(finishes(&mut sender.send_async(2)), has_room);
        assert_eq!(finishes(&mut sender.send_batch_async(&mut batch)), has_room);
        assert!(is_closed || finishes(&mut receive));
    }
}

#[test]
fn a_spawned_task_can_join_futures_whose_items_have_a_lifetime() {
    fn spawn<F: Future<Output: Send> + Send + 'static>(task: F) -> F::Output {
        watchdog(|| block_on(task))
    }

    let (mut sender, mut receiver) = channel::<&'static str>(2);
    let outcomes = spawn(async move {
        let (mut unsent, mut items) = (["batch"].into(), Vec::new());
        let single = join(sender.send_async("single"), receiver.recv_async()).await;
        let sent = sender.send_batch_async(&mut unsent);
        (single, join(sent, receiver.recv_batch_async(&mut items, 2)).await)
    });
    assert_eq!(outcomes, ((Ok(()), Ok("single")), (Ok(1), Ok(1))));
}
