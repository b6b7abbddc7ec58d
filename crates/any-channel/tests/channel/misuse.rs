//! Misuse gets a clear panic, loses no item, and leaves the channel usable.

use std::task::Poll;
use std::time::Instant;
use std::{mem, thread};

use ringway_any_channel::{Receiver, Select, SelectedOperation, Sender, at, bounded, select};
use ringway_testkit::Ledger;
use ringway_testkit::suite::panic_message;

use crate::kinds::Kind;
use crate::support::{pending, poll, ready};

tests!(all:
    a_receive_that_is_not_completed_puts_its_item_back,
    a_send_that_is_not_completed_sends_nothing,
    an_item_that_is_put_back_wakes_a_receiver,
    an_item_that_is_put_back_is_dropped_with_the_last_receiver,
    a_blocked_receiver_outlasts_a_panicking_message,
    a_future_panics_if_it_is_polled_after_completing,
);
tests!(once:
    an_empty_selection_panics_only_if_it_would_wait_for_ever,
    removing_an_unknown_operation_panics,
    room_that_is_given_up_wakes_a_sender,
    a_timer_keeps_an_item_that_is_put_back,
    a_forced_send_displaces_an_item_that_was_put_back_first,
    a_forgotten_send_holds_only_its_own_room,
);

fn begin_receive<T>(receiver: &Receiver<T>) -> SelectedOperation<'_> {
    let mut select = Select::new();
    select.recv(receiver);
    select.select()
}

fn begin_send<T>(sender: &Sender<T>) -> SelectedOperation<'_> {
    let mut select = Select::new();
    select.send(sender);
    select.select()
}

fn no_message() -> u8 {
    panic!("no message")
}

#[track_caller]
fn assert_panics<R>(words: &str, call: impl FnOnce() -> R) {
    let message = panic_message(call);
    assert!(message.contains(words), "{message}");
}

fn a_receive_that_is_not_completed_puts_its_item_back(kind: Kind) {
    let (sender, receiver) = kind.with_room(2);
    let sending = thread::spawn({
        let sender = sender.clone();
        move || (1..=2).try_for_each(|item| sender.send(item.to_string()))
    });
    assert_panics("without being completed", || drop(begin_receive(&receiver)));
    assert_panics("not the one", || begin_receive(&receiver).recv(&receiver.clone()));
    assert_panics("not the one", || begin_receive(&receiver).recv(&bounded::<u8>(1).1));
    assert_panics("not the one", || begin_receive(&receiver).send(&sender, String::new()));
    assert_panics("no message", || (begin_receive(&receiver), no_message()));
    drop(sender);
    assert!(receiver.iter().eq(["1", "2"]));
    assert_eq!(sending.join().unwrap(), Ok(()));
}

fn a_send_that_is_not_completed_sends_nothing(kind: Kind) {
    let (sender, receiver) = kind.open();
    let misuses: [(&str, &dyn Fn()); 5] = [
        ("without being completed", &|| drop(begin_send(&sender))),
        ("not the one", &|| _ = begin_send(&sender).send(&sender.clone(), 0)),
        ("not the one", &|| _ = begin_send(&sender).recv(&receiver)),
        ("no message", &|| _ = begin_send(&sender).send(&sender, no_message())),
        ("no message", &|| select! { send(sender, no_message()) -> _ => {} }),
    ];
    let (mut future, flag) = pending(receiver.recv_async());
    for (words, misuse) in misuses {
        assert_panics(words, misuse);
        assert!(poll(&mut future, flag.clone()).is_pending());
    }
    assert_eq!(sender.try_send(1), Ok(()));
    assert_eq!(poll(&mut future, flag), Poll::Ready(Ok(1)));
}

fn an_item_that_is_put_back_wakes_a_receiver(kind: Kind) {
    let (sender, receiver) = kind.open();
    let mut sending = Box::pin(sender.send_async(1));
    _ = poll(&mut sending, std::task::Waker::noop().clone());
    let operation = begin_receive(&receiver);
    let (mut future, flag) = pending(receiver.recv_async());
    assert_panics("without being completed", || drop(operation));
    assert!(flag.is_woken());
    assert_eq!(poll(&mut future, flag), Poll::Ready(Ok(1)));
}

fn an_item_that_is_put_back_is_dropped_with_the_last_receiver(kind: Kind) {
    let ((sender, receiver), ledger) = (kind.open(), Ledger::new());
    thread::scope(|scope| {
        // Too large for a selection to hold in place.
        let sending = scope.spawn(|| sender.send((ledger.item(), [0_u64; 8])).unwrap());
        assert_panics("without being completed", || drop(begin_receive(&receiver)));
        sending.join().unwrap();
    });
    assert_eq!(ledger.alive(), 1);
    assert_eq!(receiver.len(), usize::from(kind != Kind::Rendezvous));
    drop(receiver);
    ledger.assert_all_dropped_once();
}

fn a_blocked_receiver_outlasts_a_panicking_message(kind: Kind) {
    let (sender, receiver) = kind.open();
    let receiving =
        thread::spawn(move || [receiver.recv(), select! { recv(receiver) -> got => got }]);
    for item in 1..=2 {
        assert_panics("no message", || select! { send(sender, no_message()) -> _ => {} });
        sender.send(item).unwrap();
    }
    assert_eq!(receiving.join().unwrap(), [Ok(1), Ok(2)]);
}

fn a_future_panics_if_it_is_polled_after_completing(kind: Kind) {
    let (sender, receiver) = kind.open();
    sender.close();
    let (mut send, mut receive) = (sender.send_async(1), receiver.recv_async());
    assert!(ready(&mut send).is_err() && ready(&mut receive).is_err());
    assert_panics("after it completed", || ready(send));
    assert_panics("after it completed", || ready(receive));
}

fn an_empty_selection_panics_only_if_it_would_wait_for_ever() {
    let (mut select, now) = (Select::new(), Instant::now());
    assert_panics("no operations", || select.select());
    assert_panics("no operations", || select.ready());
    assert!(select.try_select().is_err() && select.select_deadline(now).is_err());
    assert!(select.try_ready().is_err() && select.ready_deadline(now).is_err());
}

fn removing_an_unknown_operation_panics() {
    let (sender, _receiver) = bounded::<u8>(1);
    let mut select = Select::new();
    let index = select.send(&sender);
    assert_panics("no operation with the index 1", || select.remove(1));
    select.remove(index);
    assert_panics("no operation with the index 0", || select.remove(index));
}

fn room_that_is_given_up_wakes_a_sender() {
    let (sender, receiver) = bounded(1);
    let operation = begin_send(&sender);
    let (mut future, flag) = pending(sender.send_async(1));
    assert_panics("without being completed", || drop(operation));
    assert!(flag.is_woken());
    assert_eq!(poll(&mut future, flag), Poll::Ready(Ok(())));
    assert_eq!(receiver.try_recv(), Ok(1));
}

fn a_timer_keeps_an_item_that_is_put_back() {
    let now = Instant::now();
    let timer = at(now);
    assert_panics("without being completed", || drop(begin_receive(&timer)));
    assert_eq!(timer.len(), 1);
    assert!(timer.try_iter().eq([now]));
}

fn a_forced_send_displaces_an_item_that_was_put_back_first() {
    let (sender, receiver) = bounded(1);
    sender.send(1).unwrap();
    let operation = begin_receive(&receiver);
    sender.send(2).unwrap();
    assert_panics("without being completed", || drop(operation));
    assert_eq!(sender.force_send(3), Ok(Some(1)));
    assert!(receiver.try_iter().eq([2, 3]));
}

fn a_forgotten_send_holds_only_its_own_room() {
    let (sender, receiver) = bounded(2);
    mem::forget(begin_send(&sender));
    for item in 0..5 {
        assert_eq!(sender.try_send(item), Ok(()));
        assert!(sender.try_send(item).unwrap_err().is_full());
        assert!(receiver.try_iter().eq([item]));
    }
    drop(sender);
    assert!(receiver.recv().is_err());
}
