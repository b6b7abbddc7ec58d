//! How long a channel keeps the waker of a send that has to wait.

use std::future;
use std::sync::Arc;
use std::task::Context;
use std::task::Poll::{Pending, Ready};

use futures_util::{FutureExt, SinkExt};
use ringway_testkit::Ledger;

use super::{Receiver, Sender, channel};
use crate::support::{Flag, Inline, pending, poll, ready};
use crate::tally::{Tally, poll_unclonable};

/// A channel with no room. It holds a `None`, unless it is a rendezvous.
fn full<T>() -> (Sender<Option<T>>, Receiver<Option<T>>) {
    let (sender, receiver) = channel(1);
    _ = sender.try_send(None);
    (sender, receiver)
}

#[test]
fn a_send_clones_its_waker_once_and_lets_go_when_it_ends() {
    let ((mut sender, receiver), tally) = (full(), Arc::<Tally>::default());
    let waker = tally.waker();
    let context = &mut Context::from_waker(&waker);
    let mut future = sender.send_async(Some(7));
    assert_eq!([(); 3].map(|()| future.poll_unpin(context)), [Pending; 3]);
    receiver.try_recv().unwrap();
    assert_eq!(future.poll_unpin(context), Ready(Ok(())));
    assert_eq!((tally.clones(), tally.wakes(), Arc::strong_count(&tally) - 2), (1, 1, 0));
}

/// Nothing but its wakers keeps the task, and the task keeps the sender.
#[test]
fn a_detached_task_is_dropped_once_it_waits_for_something_else() {
    for way in ["future", "batch", "sink"] {
        let (mut sender, receiver) = full();
        Inline::spawn(async move {
            let mut sink;
            match way {
                "future" => sender.send_async(Some(7)).await.unwrap(),
                "batch" => assert_eq!(sender.send_batch_async(&mut [Some(7)].into()).await, Ok(1)),
                _ => {
                    sink = sender.into_sink();
                    sink.send(Some(7)).await.unwrap();
                }
            }
            future::pending().await
        });
        assert!(!receiver.is_disconnected(), "{way}");
        assert!(receiver.try_iter().flatten().eq([7]), "{way}");
        assert!(receiver.is_disconnected(), "{way}");
    }
}

#[test]
fn a_send_goes_on_after_a_waker_panics_when_cloned() {
    for (has_waited, is_dropped) in [(false, false), (false, true), (true, false), (true, true)] {
        let ((mut sender, receiver), ledger, flag) =
            (full(), Ledger::new(), Arc::<Flag>::default());
        let mut future = Box::pin(sender.send_async(Some(ledger.item())));
        assert!(!has_waited || poll(&mut future, flag.clone()).is_pending());
        poll_unclonable(&mut future);
        let (mut future, flag) = if is_dropped {
            drop(future);
            pending(sender.send_async(Some(ledger.item())))
        } else {
            assert!(poll(&mut future, flag.clone()).is_pending());
            (future, flag)
        };
        let first = receiver.try_recv().unwrap();
        assert!(flag.is_woken() && ready(&mut future).is_ok());
        let items = first.into_iter().chain(receiver.try_iter().flatten());
        assert!(items.map(|item| item.id()).eq([usize::from(is_dropped)]));
        ledger.assert_all_dropped_once();
    }
}
