//! Receives polled by hand: cancelled, and given wakers that misbehave.

use std::panic::{AssertUnwindSafe, catch_unwind, panic_any};
use std::sync::Arc;
use std::task::Poll::Ready;
use std::task::{Wake, Waker};

use ringway_channel::common::RecvError;
use ringway_testkit::{Ledger, watchdog};

use super::channel;
use crate::support::{Flag, Inline, Panics, owning, pending, poll, ready};

#[test]
fn a_dropped_receive_leaves_the_item() {
    let (sender, mut receiver) = channel(1);
    let (future, flag) = pending(receiver.recv_async());
    sender.try_send(7).unwrap();
    assert!(flag.is_woken());
    drop(future);
    assert_eq!(receiver.try_recv(), Ok(7));
}

#[test]
fn a_dropped_receive_lets_go_of_its_waker() {
    let (_sender, mut receiver) = channel::<u8>(1);
    let (future, flag) = pending(receiver.recv_async());
    drop(future);
    assert_eq!(Arc::strong_count(&flag), 1);
}

#[test]
fn only_the_latest_waker_is_woken() {
    let (sender, mut receiver) = channel(1);
    let (mut future, old) = pending(receiver.recv_async());
    let new = Arc::<Flag>::default();
    assert!(poll(&mut future, new.clone()).is_pending());
    sender.try_send(7).unwrap();
    assert!(new.is_woken() && !old.is_woken());
    assert_eq!(ready(future), Ok(7));
}

#[test]
fn wakes_go_on_after_a_waker_panics_when_woken_or_dropped() {
    watchdog(|| {
        let (ledger, (sender, mut receiver)) = (Ledger::new(), channel(1));
        let mut future = Box::pin(receiver.recv_async());
        assert!(poll(&mut future, Arc::new(Panics)).is_pending());
        assert_eq!(sender.send(1), Ok(()));
        assert_eq!(ready(future), Ok(1));

        let mut future = Box::pin(receiver.recv_async());
        assert!(poll(&mut future, owning(ledger.panicking_item())).is_pending());
        drop(future);
        ledger.assert_all_dropped_once();

        let (future, flag) = pending(receiver.recv_async());
        sender.send(2).unwrap();
        assert!(flag.is_woken());
        assert_eq!(ready(future), Ok(2));
    });
}

#[test]
fn a_waker_may_receive_and_wait_again() {
    watchdog(|| {
        let (sender, mut receiver) = channel(1);
        let task = Inline::spawn(async move { while receiver.recv_async().await.is_ok() {} });
        for item in 0..3 {
            sender.send(item).unwrap();
            assert!(sender.is_empty() && !task.is_finished());
        }
        drop(sender);
        assert!(task.is_finished());
    });
}

#[test]
fn a_replaced_waker_may_drop_the_last_sender() {
    watchdog(|| {
        let (sender, mut receiver) = channel::<u8>(1);
        let mut future = Box::pin(receiver.recv_async());
        assert!(poll(&mut future, owning(sender)).is_pending());
        assert_eq!(poll(&mut future, owning(())), Ready(Err(RecvError)));
    });
}

#[test]
fn a_cancelled_waker_may_drop_the_last_sender() {
    watchdog(|| {
        let (sender, mut receiver) = channel::<u8>(1);
        let mut future = Box::pin(receiver.recv_async());
        assert!(poll(&mut future, owning(sender)).is_pending());
        drop(future);
        assert_eq!(receiver.recv(), Err(RecvError));
    });
}

#[test]
fn a_finished_future_takes_no_second_item() {
    let (sender, mut receiver) = channel(2);
    sender.send_batch(&mut [1, 2].into()).unwrap();
    let mut future = Box::pin(receiver.recv_async());
    assert_eq!(poll(&mut future, Waker::noop().clone()), Ready(Ok(1)));
    let again = AssertUnwindSafe(|| poll(&mut future, Waker::noop().clone()));
    assert!(catch_unwind(again).is_err());
    drop(future);
    assert_eq!(receiver.try_recv(), Ok(2));
}

#[test]
fn a_waker_may_panic_with_a_payload_that_panics_when_dropped() {
    struct Bomb;

    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("this payload panics");
        }
    }

    struct Throws;

    impl Wake for Throws {
        fn wake(self: Arc<Self>) {
            panic_any(Bomb);
        }
    }

    let (sender, mut receiver) = channel(1);
    let mut future = Box::pin(receiver.recv_async());
    assert!(poll(&mut future, Arc::new(Throws)).is_pending());
    assert_eq!(sender.send(1), Ok(()));
    assert_eq!(ready(future), Ok(1));
}
