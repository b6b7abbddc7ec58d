//! How long a channel keeps a waker, and one waker in several channels.

use std::sync::Arc;
use std::task::Context;
use std::task::Poll::{Pending, Ready};

use futures_util::FutureExt;

use super::channel;
use crate::support::ready;
use crate::tally::Tally;

#[test]
fn a_lone_receiver_clones_its_waker_once_and_lets_go_when_dropped() {
    let ((sender, mut receiver), tally) = (channel(1), Arc::<Tally>::default());
    let waker = tally.waker();
    let context = &mut Context::from_waker(&waker);
    for item in 0..3 {
        let mut future = receiver.recv_async();
        assert_eq!([(); 2].map(|()| future.poll_unpin(context)), [Pending; 2]);
        sender.try_send(item).unwrap();
        assert_eq!(ready(future), Ok(item));

        assert_eq!(receiver.poll_recv(context), Pending);
        sender.try_send(item).unwrap();
        assert_eq!(receiver.poll_recv(context), Ready(Ok(item)));
    }
    assert_eq!((tally.clones(), tally.wakes()), (1, 6));
    drop((receiver, waker));
    assert_eq!(Arc::strong_count(&tally), 1);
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
    senders[0].try_send(0).unwrap();
    assert_eq!((tally.wakes(), receivers[0].try_recv()), (2, Ok(0)));
}
