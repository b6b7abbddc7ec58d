//! Senders that are cloned or shared.

use std::thread;

use ringway_channel::common::RecvError;
use ringway_testkit::watchdog;

use super::channel;
use crate::support::{ITEMS, pending, ready};

#[test]
fn only_the_last_sender_disconnects() {
    let (first, mut receiver) = channel::<u8>(1);
    let second = first.clone();
    assert!(first.same_channel(&second) && !first.same_channel(&channel(1).0));
    let (future, flag) = pending(receiver.recv_async());
    drop(first);
    assert!(!flag.is_woken());
    drop(second);
    assert!(flag.is_woken());
    assert_eq!(ready(future), Err(RecvError));
}

#[test]
fn a_thread_and_a_task_share_one_sender() {
    watchdog(|| {
        let (sender, receiver) = channel(8);
        thread::scope(|scope| {
            let thread =
                scope.spawn(|| (0..ITEMS).for_each(|item| sender.send((0, item)).unwrap()));
            let task = scope.spawn(|| {
                futures_executor::block_on(async {
                    for item in 0..ITEMS {
                        sender.send_async((1, item)).await.unwrap();
                    }
                });
            });
            let mut logs = [Vec::new(), Vec::new()];
            for (producer, item) in receiver.iter().take(2 * ITEMS as usize) {
                logs[producer].push(item);
            }
            assert!(logs.into_iter().all(|log| log.into_iter().eq(0..ITEMS)));
            thread.join().unwrap();
            task.join().unwrap();
        });
    });
}

#[test]
fn clones_are_counted_and_weak_senders_are_not() {
    let (first, receiver) = channel::<u8>(1);
    let (second, weak) = (first.clone(), first.downgrade());
    assert_eq!((first.sender_count(), receiver.sender_count()), (2, 2));
    let third = weak.upgrade().unwrap();
    assert_eq!((third.sender_count(), third.receiver_count()), (3, 1));
    drop((first, second, third));
    assert_eq!(receiver.sender_count(), 0);
}

#[test]
fn closing_finishes_every_closed_future() {
    let (sender, _receiver) = channel::<u8>(1);
    let waiting = [(); 3].map(|()| pending(sender.closed()));
    sender.close();
    for (future, flag) in waiting {
        assert!(flag.is_woken());
        ready(future);
    }
}
