//! What only a channel with no room does.

use std::future::poll_fn;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Barrier, Mutex};
use std::task::{Context, Poll, Wake, Waker};
use std::thread;
use std::time::Instant;

use ringway_any_channel::{
    Receiver, RecvError, Select, SelectedOperation, SendError, Sender, bounded, never, select,
};
use ringway_testkit::suite::panic_message;

use crate::support::{
    Flag, ITEMS, Panics, SHORT, pending, poll, poll_with, ready, ready_soon, settle,
};

tests!(once:
    try_calls_succeed_only_beside_a_waiting_partner,
    a_selection_does_not_meet_itself,
    an_item_given_to_a_thread_cannot_be_taken_back,
    wakers_do_not_wait_for_the_selections_that_woke_them,
    selections_that_both_send_and_receive_pair_off,
    an_offer_that_has_been_taken_stays_sent,
    an_item_given_to_a_cancelled_receive_survives_closing,
    a_promise_to_a_cancelled_receive_goes_to_the_next,
    a_promise_to_a_cancelled_receive_fails_once_the_channel_is_closed,
    a_receive_that_has_met_a_selection_waits_past_its_deadline,
    poll_recv_takes_from_waiting_senders_and_is_not_seen,
    one_poll_lets_one_selection_send,
    a_promise_to_a_waiting_receive_fails_once_the_channel_is_closed,
    an_iterator_stays_ended_when_an_item_is_handed_back,
    a_receive_that_is_not_polled_holds_no_item,
    the_items_of_cancelled_receives_stay_in_order,
    overtaken_receives_keep_their_order,
    a_receive_steps_aside_once_for_one_that_was_overtaken_three_times,
    a_stream_steps_aside_too,
    a_timed_receive_ends_with_a_look_for_an_item_that_a_task_has_left,
    try_select_does_not_wait_for_a_slow_message,
    closing_wakes_a_receive_that_waits_for_a_slow_message,
    a_slow_message_for_a_cancelled_receive_hides_no_other_sender,
    the_wake_of_a_waker_that_panics_goes_to_the_next,
    a_cancelled_receive_wakes_a_stream_only_for_an_item,
);

fn try_calls_succeed_only_beside_a_waiting_partner() {
    let (sender, receiver) = bounded(0);
    assert!(sender.try_send(0).unwrap_err().is_full());
    let (send, _) = pending(sender.send_async(1));
    assert_eq!((receiver.len(), receiver.is_empty(), receiver.is_full()), (0, true, true));
    assert!(receiver.try_iter().eq([1]));
    assert_eq!(ready(send), Ok(()));

    let (receive, _) = pending(receiver.recv_async());
    assert_eq!(sender.try_send(2), Ok(()));
    assert!(sender.try_send(3).unwrap_err().is_full());
    assert_eq!(ready(receive), Ok(2));
}

/// A selection wakes a watcher as it begins to wait. Here two do, and each waker then tries both channels.
fn wakers_do_not_wait_for_the_selections_that_woke_them() {
    struct Receives([Receiver<u8>; 2], Barrier, Mutex<Vec<bool>>);

    impl Wake for Receives {
        fn wake(self: Arc<Self>) {
            self.1.wait();
            let attempts = self.0.iter().flat_map(|receiver| {
                let selected = select! { recv(receiver) -> _ => true, default(SHORT) => false };
                [selected, receiver.try_recv().is_ok()]
            });
            let attempts = Vec::from_iter(attempts);
            self.1.wait();
            self.2.lock().unwrap().extend(attempts);
        }
    }

    let mut channels = [bounded(0), bounded(0)];
    let receivers = channels.each_ref().map(|(_, receiver)| receiver.clone());
    let waker = Arc::new(Receives(receivers, Barrier::new(2), Mutex::default()));
    thread::scope(|scope| {
        for (sender, watcher) in &mut channels {
            assert!(
                watcher.poll_recv(&mut Context::from_waker(&waker.clone().into())).is_pending()
            );
            scope.spawn(move || select! { send(sender, 7) -> sent => sent.unwrap() });
        }
        while waker.2.lock().unwrap().len() < 8 {
            thread::yield_now();
        }
        assert_eq!(waker.0.each_ref().map(Receiver::recv), [Ok(7); 2]);
    });
    assert_eq!(*waker.2.lock().unwrap(), [false; 8]);
}

fn a_selection_does_not_meet_itself() {
    let (sender, receiver) = bounded(0);
    assert!(select! {
        send(sender, 1) -> _ => false,
        recv(receiver) -> _ => false,
        default(SHORT) => true,
    });
}

fn an_item_given_to_a_thread_cannot_be_taken_back() {
    let (sender, receiver) = bounded(0);
    let rounds = if cfg!(miri) { 10 } else { 1000 };
    let other = receiver.clone();
    let plain_or_selecting = move |round| match round % 2 {
        0 => other.recv(),
        _ => select! { recv(other) -> item => item, recv(never()) -> item => item },
    };
    let thread = thread::spawn(move || (0..rounds).all(|it| plain_or_selecting(it) == Ok(it)));
    for round in 0..rounds {
        sender.send(round).unwrap();
        assert!(receiver.try_recv().is_err(), "a sender has received its own item");
    }
    assert!(thread.join().unwrap());
}

/// With two threads, each round is one meeting: so one has sent exactly what the other has received.
fn selections_that_both_send_and_receive_pair_off() {
    let [(left, from_left), (right, from_right)] = [bounded(0), bounded(0)];
    let play = || {
        let round = |round| {
            select! {
                send(left, round) -> sent => sent.map(|()| 1).unwrap(),
                send(right, round) -> sent => sent.map(|()| 2).unwrap(),
                recv(from_left) -> got => if got == Ok(round) { -1 } else { 0 },
                recv(from_right) -> got => if got == Ok(round) { -2 } else { 0 },
            }
        };
        (0..if cfg!(miri) { ITEMS } else { 10 * ITEMS }).map(round).collect::<Vec<i32>>()
    };
    thread::scope(|scope| {
        let (other, own) = (scope.spawn(play), play());
        assert!(
            own.iter().zip(other.join().unwrap()).all(|(&own, other)| own != 0 && own == -other)
        );
    });
}

fn an_offer_that_has_been_taken_stays_sent() {
    let (sender, receiver) = bounded(0);
    let (send, flag) = pending(sender.send_async(1));
    assert_eq!(receiver.try_recv(), Ok(1));
    receiver.close();
    assert!(flag.is_woken());
    assert_eq!(ready(send), Ok(()));
}

fn an_item_given_to_a_cancelled_receive_survives_closing() {
    let (sender, receiver) = bounded(0);
    let receive = pending(receiver.recv_async());
    sender.send(1).unwrap();
    drop((sender, receive));
    assert_eq!([receiver.recv(), receiver.recv()], [Ok(1), Err(RecvError)]);
}

fn a_promise_to_a_cancelled_receive_goes_to_the_next() {
    let (sender, receiver) = bounded(0);
    let receive = pending(receiver.recv_async());
    let message = || {
        drop(receive);
        1
    };
    assert_eq!(select! { send(sender, message()) -> sent => sent }, Ok(()));
    assert!(receiver.try_iter().eq([1]));
}

fn a_promise_to_a_cancelled_receive_fails_once_the_channel_is_closed() {
    let (sender, receiver) = bounded(0);
    let receive = pending(receiver.recv_async());
    let message = || {
        drop(receive);
        receiver.close();
        1
    };
    assert_eq!(select! { send(sender, message()) -> sent => sent }, Err(SendError(1)));
    assert_eq!(receiver.recv(), Err(RecvError));
}

fn a_receive_that_has_met_a_selection_waits_past_its_deadline() {
    let (sender, receiver) = bounded(0);
    let receiving =
        thread::spawn(move || (0..).find_map(|_: u64| receiver.recv_timeout(SHORT).ok()));
    let mut select = Select::new();
    select.send(&sender);
    let operation = select.select();
    (0..3).for_each(|_| settle());
    assert_eq!(operation.send(&sender, 1), Ok(()));
    assert_eq!(receiving.join().unwrap(), Some(1));
}

fn poll_recv_takes_from_waiting_senders_and_is_not_seen() {
    let ((sender, mut receiver), flag) = (bounded(0), std::sync::Arc::<Flag>::default());
    let waker = Waker::from(flag.clone());
    let context = &mut Context::from_waker(&waker);
    assert!(receiver.poll_recv(context).is_pending());
    assert!(sender.try_send(0).unwrap_err().is_full());
    let (mut send, sent) = pending(sender.send_async(1));
    assert!(flag.is_woken());
    assert_eq!(receiver.poll_recv(context), Poll::Ready(Ok(1)));
    assert_eq!(poll(&mut send, sent), Poll::Ready(Ok(())));
}

fn one_poll_lets_one_selection_send() {
    let ((sender, mut receiver), sent) = (bounded(0), AtomicUsize::new(0));
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                let outcome = select! { send(sender, settle()) -> outcome => outcome };
                sent.fetch_add(usize::from(outcome.is_ok()), Relaxed);
            });
        }
        settle();
        let is_received = poll_with(|context| receiver.poll_recv(context)).is_ready();
        (0..3).for_each(|_| settle());
        let early = sent.load(Relaxed);
        assert_eq!(
            receiver.iter().take(3 - usize::from(is_received)).count(),
            3 - usize::from(is_received)
        );
        assert!(early <= 1, "{early} sends returned for one poll");
    });
}

fn a_promise_to_a_waiting_receive_fails_once_the_channel_is_closed() {
    let (sender, receiver) = bounded(0);
    let (receive, _) = pending(receiver.recv_async());
    let message = || {
        receiver.close();
        1
    };
    assert_eq!(select! { send(sender, message()) -> sent => sent }, Err(SendError(1)));
    assert_eq!(ready(receive), Err(RecvError));
}

fn an_iterator_stays_ended_when_an_item_is_handed_back() {
    let ((sender, receiver), mut select) = (&bounded(0), Select::new());
    let _offer = pending(sender.send_async(1));
    select.recv(receiver);
    let operation = select.select();
    sender.close();
    let mut items = receiver.iter();
    assert_eq!(items.next(), None);
    panic_message(|| drop(operation));
    assert_eq!((items.next(), receiver.recv()), (None, Ok(1)));
}

fn a_receive_that_is_not_polled_holds_no_item() {
    type Receive = fn(&mut Receiver<u8>) -> Option<u8>;
    let receives: [Receive; 6] = [
        |receiver| receiver.try_recv().ok(),
        |receiver| receiver.recv_timeout(SHORT).ok(),
        |receiver| ready(receiver.recv_async()).ok(),
        |receiver| ready(poll_fn(|context| receiver.poll_recv(context))).ok(),
        |receiver| select! { recv(receiver) -> got => got.ok(), recv(never()) -> got => got.ok() },
        |receiver| select! { recv(receiver) -> got => got.ok(), default => None },
    ];
    for (index, receive) in receives.into_iter().enumerate() {
        for is_closed in [false, true] {
            let (sender, receiver) = bounded(0);
            let (mut idle, flag) = pending(receiver.recv_async());
            assert_eq!(sender.send(1), Ok(()));
            if is_closed {
                sender.close();
            }
            assert_eq!(receive(&mut receiver.clone()), Some(1), "receive {index}");
            let expected = if is_closed { Poll::Ready(Err(RecvError)) } else { Poll::Pending };
            assert_eq!(poll(&mut idle, flag), expected);
        }
    }
}

fn the_items_of_cancelled_receives_stay_in_order() {
    for order in [[0, 1, 2], [2, 1, 0], [1, 2, 0]] {
        let (sender, receiver) = bounded(0);
        let mut receives = [(); 3].map(|()| Some(pending(receiver.recv_async())));
        (0..3).for_each(|item| sender.try_send(item).unwrap());
        order.into_iter().for_each(|index| receives[index] = None);
        assert!(receiver.try_iter().eq(0..3), "cancelled as {order:?}");
    }
}

fn overtaken_receives_keep_their_order() {
    for order in [[0, 1, 2, 3], [3, 2, 1, 0], [2, 0, 3, 1]] {
        let (sender, receiver) = bounded(0);
        let mut receives = [(); 4].map(|()| pending(receiver.recv_async()));
        (0..4).for_each(|item| sender.try_send(item).unwrap());
        assert!(receiver.try_iter().eq(0..4));
        for index in order {
            let (future, flag) = &mut receives[index];
            assert!(flag.take() && poll(future, flag.clone()).is_pending());
        }
        for (item, (future, flag)) in receives.into_iter().enumerate() {
            sender.try_send(item).unwrap();
            assert!(flag.is_woken(), "polled as {order:?}");
            assert_eq!(ready(future), Ok(item));
        }
    }
}

fn a_receive_steps_aside_once_for_one_that_was_overtaken_three_times() {
    let (sender, receiver) = bounded(0);
    let (mut starving, flag) = pending(receiver.recv_async());
    for item in 0..=3 {
        sender.try_send(item).unwrap();
        assert_eq!(ready_soon(receiver.recv_async()), (Ok(item), item == 3));
        assert!(flag.take() && poll(&mut starving, flag.clone()).is_pending());
    }
}

/// A send that has met a receiver, and is yet to give its message.
fn selected_send(sender: &Sender<u8>) -> SelectedOperation<'_> {
    let mut select = Select::new();
    select.send(sender);
    select.select()
}

fn a_stream_steps_aside_too() {
    let (sender, receiver) = bounded(0);
    let (mut rival, (mut future, flag)) = (receiver.clone(), pending(receiver.recv_async()));
    let losses = (0..10).position(|item| {
        sender.try_send(item).unwrap();
        _ = poll_with(|context| rival.poll_recv(context));
        poll(&mut future, flag.clone()).is_ready()
    });
    assert_eq!(losses, Some(3));
}

fn a_timed_receive_ends_with_a_look_for_an_item_that_a_task_has_left() {
    let (sender, receiver) = bounded(0);
    let _idle = pending(receiver.recv_async());
    thread::scope(|scope| {
        let deadline = Instant::now() + 20 * SHORT;
        let receiver = &receiver;
        let receiving = scope.spawn(move || receiver.recv_deadline(deadline));
        settle();
        sender.send(7).unwrap();
        // On a loaded machine the receive may have run out before the send.
        let is_in_time = Instant::now() < deadline;
        assert!(receiving.join().unwrap() == Ok(7) || !is_in_time);
    });
}

fn try_select_does_not_wait_for_a_slow_message() {
    let ((sender, receiver), (report, has_returned)) = (bounded(0), bounded(1));
    thread::scope(|scope| {
        let sending = scope.spawn(|| {
            let operation = selected_send(&sender);
            let waited = has_returned.recv_timeout(2000 * SHORT);
            operation.send(&sender, 1).unwrap();
            waited
        });
        let mut select = Select::new();
        select.recv(&receiver);
        let operation = loop {
            match select.try_select() {
                Ok(operation) => break operation,
                Err(_) => settle(),
            }
        };
        report.send(()).unwrap();
        assert_eq!(operation.recv(&receiver), Ok(1));
        assert_eq!(sending.join().unwrap(), Ok(()));
    });
}

fn closing_wakes_a_receive_that_waits_for_a_slow_message() {
    let (sender, receiver) = bounded(0);
    let (receive, flag) = pending(receiver.recv_async());
    thread::scope(|scope| {
        let threads = [
            scope.spawn(|| receiver.recv()),
            scope.spawn(|| select! { recv(receiver) -> got => got, recv(never()) -> got => got }),
        ];
        let operations = [(); 3].map(|()| selected_send(&sender));
        sender.close();
        let is_woken = flag.is_woken();
        let have_returned = (0..2000).any(|_| {
            settle();
            threads.iter().all(|thread| thread.is_finished())
        });
        assert_eq!(operations.map(|operation| operation.send(&sender, 1)), [Err(SendError(1)); 3]);
        assert_eq!((is_woken, have_returned), (true, true));
        assert_eq!(threads.map(|thread| thread.join().unwrap()), [Err(RecvError); 2]);
    });
    assert_eq!(ready(receive), Err(RecvError));
}

fn a_slow_message_for_a_cancelled_receive_hides_no_other_sender() {
    let (sender, receiver) = bounded(0);
    let receive = pending(receiver.recv_async());
    let operation = selected_send(&sender);
    drop(receive);
    let (mut select, (offer, _)) = (Select::new(), pending(sender.send_async(2)));
    let index = select.recv(&receiver);
    let seen = (select.try_ready(), receiver.try_recv());
    assert_eq!(operation.send(&sender, 1), Ok(()));
    assert_eq!(seen, (Ok(index), Ok(2)));
    assert_eq!((ready(offer), receiver.try_recv()), (Ok(()), Ok(1)));
}

fn the_wake_of_a_waker_that_panics_goes_to_the_next() {
    let (sender, receiver) = bounded(0);
    let mut stream = receiver.clone();
    let mut panicking = [(); 2].map(|()| Box::pin(receiver.recv_async()));
    assert!(poll(&mut panicking[0], Arc::new(Panics)).is_pending());
    let (next, flag) = pending(receiver.recv_async());
    assert_eq!(sender.send(1), Ok(()));
    assert!(flag.is_woken());
    assert_eq!(ready(next), Ok(1));

    assert!(poll(&mut panicking[1], Arc::new(Panics)).is_pending());
    let (watcher, flag) = pending(poll_fn(|context| stream.poll_recv(context)));
    assert_eq!(sender.send(2), Ok(()));
    assert!(flag.is_woken());
    assert_eq!(ready(watcher), Ok(2));
}

fn a_cancelled_receive_wakes_a_stream_only_for_an_item() {
    let (sender, receiver) = bounded(0);
    let mut stream = receiver.clone();
    let (watcher, flag) = pending(poll_fn(|context| stream.poll_recv(context)));
    drop(pending(receiver.recv_async()));
    assert!(!flag.is_woken());

    let cancelled = pending(receiver.recv_async());
    assert_eq!(sender.send(1), Ok(()));
    drop(cancelled);
    assert!(flag.is_woken());
    assert_eq!(ready(watcher), Ok(1));
}
