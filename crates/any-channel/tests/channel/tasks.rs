//! The async calls, polled by hand and by an executor.

use std::future::poll_fn;
use std::sync::Arc;
use std::task::Poll;
use std::thread;

use futures_executor::block_on;
use futures_util::future::join;
use ringway_any_channel::{RecvError, SendError};
use ringway_testkit::Ledger;

use crate::kinds::Kind;
use crate::support::{Flag, ITEMS, Inline, Panics, owning, pending, poll, ready};

tests!(all:
    two_tasks_on_one_thread_pass_items,
    tasks_and_threads_share_a_channel,
    a_cancelled_receive_loses_nothing,
    a_cancelled_receive_passes_its_wake_on,
    only_the_latest_waker_is_woken,
    closing_wakes_a_receive,
    a_panicking_waker_stops_no_later_wake,
    a_waker_may_call_into_the_channel,
    a_waker_may_drop_a_handle_when_it_is_dropped,
    cancelling_many_receives_in_any_order_is_cheap,
);
tests!(bounded:
    a_cancelled_send_has_sent_nothing,
    a_cancelled_send_leaves_its_turn_to_the_next,
    closing_hands_a_pending_send_its_item,
);

fn two_tasks_on_one_thread_pass_items(kind: Kind) {
    let (sender, receiver) = kind.open();
    let sending = async move {
        for item in 0..ITEMS {
            sender.send_async(item).await.unwrap();
        }
    };
    let receiving = async {
        let mut items = Vec::new();
        while let Ok(item) = receiver.recv_async().await {
            items.push(item);
        }
        items
    };
    assert!(block_on(join(sending, receiving)).1.into_iter().eq(0..ITEMS));
}

fn tasks_and_threads_share_a_channel(kind: Kind) {
    let (sender, mut receiver) = kind.open();
    let sending = thread::spawn(move || {
        (0..ITEMS).try_for_each(|item| match item % 2 {
            0 => sender.send(item),
            _ => block_on(sender.send_async(item)),
        })
    });
    assert!((0..ITEMS).all(|item| Ok(item)
        == match item % 3 {
            0 => receiver.recv(),
            1 => block_on(receiver.recv_async()),
            _ => block_on(poll_fn(|context| receiver.poll_recv(context))),
        }));
    assert_eq!(sending.join().unwrap(), Ok(()));
}

fn a_cancelled_receive_loses_nothing(kind: Kind) {
    let ((sender, receiver), mut items) = (kind.open(), Vec::new());
    let waiting = pending(receiver.recv_async());
    sender.try_send(1).unwrap();
    drop(waiting);
    assert_eq!(receiver.try_recv(), Ok(1));
    let waiting = pending(receiver.recv_batch_async(&mut items, 2));
    sender.try_send(2).unwrap();
    drop(waiting);
    assert_eq!((receiver.try_recv(), items), (Ok(2), vec![]));
}

fn a_cancelled_receive_passes_its_wake_on(kind: Kind) {
    let (sender, receiver) = kind.open();
    let [(first, woken), (second, next)] = [(); 2].map(|()| pending(receiver.recv_async()));
    sender.try_send(1).unwrap();
    assert!(woken.is_woken() && !next.is_woken());
    drop(first);
    assert!(next.is_woken());
    assert_eq!(ready(second), Ok(1));
}

fn a_cancelled_send_has_sent_nothing(kind: Kind) {
    let ledger = Ledger::new();
    let (sender, receiver) = kind.full(|| None);
    let waiting = pending(sender.send_async(Some(ledger.item())));
    // A ring gets room. A rendezvous would deliver.
    (0..receiver.len()).for_each(|_| assert!(receiver.recv().unwrap().is_none()));
    drop(waiting);
    ledger.assert_all_dropped_once();
    assert!(receiver.try_recv().is_err());
}

fn a_cancelled_send_leaves_its_turn_to_the_next(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    let [(first, _), (mut second, flag)] = [1, 2].map(|item| pending(sender.send_async(item)));
    (0..receiver.len()).for_each(|_| assert_eq!(receiver.recv(), Ok(0)));
    drop(first);
    let met = receiver.try_recv();
    assert!(flag.is_woken());
    assert_eq!(poll(&mut second, flag), Poll::Ready(Ok(())));
    assert_eq!(met.or_else(|_| receiver.try_recv()), Ok(2));
}

fn only_the_latest_waker_is_woken(kind: Kind) {
    let ((sender, receiver), latest) = (kind.open(), Arc::<Flag>::default());
    let (mut future, first) = pending(receiver.recv_async());
    assert!(poll(&mut future, latest.clone()).is_pending());
    sender.try_send(1).unwrap();
    assert!(latest.is_woken() && !first.is_woken());
}

fn closing_wakes_a_receive(kind: Kind) {
    let (sender, receiver) = kind.open::<u8>();
    let (future, flag) = pending(receiver.recv_async());
    drop(sender);
    assert!(flag.is_woken());
    assert_eq!(ready(future), Err(RecvError));
}

fn closing_hands_a_pending_send_its_item(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    let (future, flag) = pending(sender.send_async(1));
    drop(receiver);
    assert!(flag.is_woken());
    assert_eq!(ready(future), Err(SendError(1)));
}

fn a_panicking_waker_stops_no_later_wake(kind: Kind) {
    let (sender, receiver) = kind.open();
    let mut faulty = [(); 2].map(|()| Box::pin(receiver.recv_async()));
    assert!(faulty.iter_mut().all(|future| poll(future, Arc::new(Panics)).is_pending()));
    let (_last, flag) = pending(receiver.recv_async());
    assert_eq!(sender.try_send(1), Ok(()));
    sender.close();
    assert!(flag.is_woken());
    assert_eq!(faulty.map(ready), [Ok(1), Err(RecvError)]);
}

fn a_waker_may_call_into_the_channel(kind: Kind) {
    let (sender, receiver) = kind.open();
    let task = Inline::spawn(async move {
        for item in 0..3 {
            assert_eq!(receiver.recv_async().await, Ok(item));
        }
    });
    assert!((0..3).all(|item| sender.try_send(item).is_ok()));
    assert!(task.is_finished() && sender.is_disconnected());
}

fn a_waker_may_drop_a_handle_when_it_is_dropped(kind: Kind) {
    for is_replaced in [false, true] {
        let (sender, receiver) = kind.open::<u8>();
        let mut future = Box::pin(receiver.recv_async());
        assert!(poll(&mut future, owning(sender)).is_pending());
        if is_replaced {
            _ = poll(&mut future, Arc::<Flag>::default());
        }
        drop(future);
        assert_eq!(receiver.recv(), Err(RecvError));
    }
}

/// A cost that grew with the waiters would take this to the watchdog's limit.
fn cancelling_many_receives_in_any_order_is_cheap(kind: Kind) {
    const COUNT: usize = if cfg!(miri) { 8 } else { 1 << 17 };
    let (sender, receiver) = kind.open();
    let mut waiting: Vec<_> = (0..COUNT).map(|_| Some(pending(receiver.recv_async()))).collect();
    (1..COUNT).for_each(|turn| waiting[turn * 7919 % COUNT] = None);
    sender.try_send(1).unwrap();
    let (future, flag) = waiting[0].take().unwrap();
    assert!(flag.is_woken());
    assert_eq!(ready(future), Ok(1));
}
