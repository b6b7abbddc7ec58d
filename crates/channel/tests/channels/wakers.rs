//! How long a channel keeps a receiver's waker, and one waker in several channels.

use std::future::{self, poll_fn};
use std::sync::Arc;
use std::task::Context;
use std::task::Poll::{Pending, Ready};

use futures_util::{FutureExt, StreamExt};

use super::channel;
use crate::support::{Flag, Inline, pending, poll, ready};
use crate::tally::{Tally, poll_unclonable};

#[test]
fn a_receive_clones_its_waker_once_and_lets_go_when_it_ends() {
    let ((mut sender, mut receiver), tally) = (channel(1), Arc::<Tally>::default());
    let waker = tally.waker();
    let context = &mut Context::from_waker(&waker);
    let counts = || (tally.clones(), tally.wakes(), Arc::strong_count(&tally) - 2);

    let mut future = receiver.recv_async();
    assert_eq!([(); 3].map(|()| future.poll_unpin(context)), [Pending; 3]);
    sender.try_send(1).unwrap();
    assert_eq!(future.poll_unpin(context), Ready(Ok(1)));
    assert_eq!(counts(), (1, 1, 0));
    drop(future);

    assert_eq!([(); 3].map(|()| receiver.poll_recv(context)), [Pending; 3]);
    // At a rendezvous this send has to wait.
    let mut send = Box::pin(sender.send_async(2));
    _ = poll(&mut send, Arc::<Flag>::default());
    assert_eq!(receiver.poll_recv(context), Ready(Ok(2)));
    assert_eq!(counts(), (2, 2, 0));
}

/// Nothing but its wakers keeps the task, and the task keeps the receiver.
#[test]
fn a_detached_task_is_dropped_once_it_waits_for_something_else() {
    for way in ["future", "batch", "poll_recv", "stream"] {
        let (mut sender, mut receiver) = channel(1);
        Inline::spawn(async move {
            let mut stream;
            match way {
                "future" => assert_eq!(receiver.recv_async().await, Ok(7)),
                "batch" => assert_eq!(receiver.recv_batch_async(&mut Vec::new(), 2).await, Ok(1)),
                "poll_recv" => assert_eq!(poll_fn(|cx| receiver.poll_recv(cx)).await, Ok(7)),
                _ => {
                    stream = receiver.into_stream();
                    assert_eq!(stream.next().await, Some(7));
                }
            }
            future::pending().await
        });
        assert!(!sender.is_disconnected(), "{way}");
        assert_eq!(futures_executor::block_on(sender.send_async(7)), Ok(()));
        assert!(sender.is_disconnected(), "{way}");
    }
}

#[test]
fn a_receive_goes_on_after_a_waker_panics_when_cloned() {
    for (has_waited, is_dropped) in [(false, false), (false, true), (true, false), (true, true)] {
        let ((sender, mut receiver), flag) = (channel(1), Arc::<Flag>::default());
        let mut future = Box::pin(receiver.recv_async());
        assert!(!has_waited || poll(&mut future, flag.clone()).is_pending());
        poll_unclonable(&mut future);
        if !is_dropped {
            assert!(poll(&mut future, flag.clone()).is_pending());
            sender.try_send(1).unwrap();
            assert!(flag.is_woken());
            assert_eq!(ready(&mut future), Ok(1));
        }
        drop(future);
        assert_eq!(Arc::strong_count(&flag), 1);

        let (future, flag) = pending(receiver.recv_async());
        sender.try_send(2).unwrap();
        assert!(flag.is_woken());
        assert_eq!(ready(future), Ok(2));
    }
}

#[test]
fn one_waker_stands_in_several_channels() {
    let ((senders, mut receivers), tally): ((Vec<_>, Vec<_>), Arc<Tally>) =
        ((0..3).map(|_| channel(1)).unzip(), Arc::default());
    let waker = tally.waker();
    let context = &mut Context::from_waker(&waker);
    let mut futures = Vec::from_iter(receivers.iter_mut().map(|receiver| receiver.recv_async()));
    assert!(futures.iter_mut().all(|future| future.poll_unpin(context).is_pending()));
    for (round, chosen) in [1, 2].into_iter().enumerate() {
        senders[chosen].try_send(chosen).unwrap();
        assert_eq!(tally.wakes(), round + 1);
        assert_eq!(futures[0].poll_unpin(context), Pending);
        assert_eq!(futures[chosen].poll_unpin(context), Ready(Ok(chosen)));
    }
    drop(futures);
    senders[0].close();
    assert_eq!(tally.wakes(), 2);
}
