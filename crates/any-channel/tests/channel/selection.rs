//! What `select!` and the `select` calls of `Select` wait for, and what they leave behind.

use std::rc::Rc;
use std::thread;
use std::time::Instant;

use ringway_any_channel::{
    Receiver, RecvError, Select, SelectTimeoutError, TrySelectError, bounded, never, select,
};

use crate::kinds::Kind;
use crate::support::{ITEMS, LONG, ROUNDS, SHORT, settle, straddle_timeout};

tests!(all:
    an_idle_selection_times_out,
    a_later_item_wakes_its_arm_among_every_kind,
    one_channel_can_be_in_several_arms,
    a_wake_for_an_arm_that_is_not_chosen_is_passed_on,
    a_timeout_beside_a_send_loses_nothing,
    a_list_can_be_cloned_sent_and_shortened,
);
tests!(bounded: only_the_chosen_message_is_evaluated, later_room_wakes_a_send_arm);
tests!(queues: a_selection_carries_items_that_are_not_send, a_slow_message_holds_nobody_up);
tests!(once: a_selected_send_keeps_its_room, a_selection_can_have_many_arms);

fn an_idle_selection_times_out(kind: Kind) {
    let ((_sender, receiver), start) = (kind.open::<u8>(), Instant::now());
    let mut select = Select::default();
    select.recv(&receiver);
    assert_eq!(select.try_select().unwrap_err(), TrySelectError);
    assert_eq!(select.select_timeout(SHORT).unwrap_err(), SelectTimeoutError);
    assert!(start.elapsed() >= SHORT);
    assert_eq!(select.select_deadline(start + 2 * SHORT).unwrap_err(), SelectTimeoutError);
    assert!(start.elapsed() >= 2 * SHORT);
    assert!(select! { recv(receiver) -> _ => false, default => true });
    assert!(select! { recv(receiver) -> _ => false, default(SHORT) => true });
    assert!(start.elapsed() >= 3 * SHORT);
}

fn a_later_item_wakes_its_arm_among_every_kind(kind: Kind) {
    for idle in [Kind::Ring, Kind::Rendezvous] {
        let ((sender, receiver), (full, _unread)) = (kind.open(), idle.full(|| 0));
        let (_quiet, empty) = idle.open::<u8>();
        let sending = thread::spawn(move || {
            settle();
            sender.send(1).unwrap();
            settle();
        });
        let outcomes = [(); 2].map(|()| {
            select! {
                recv(empty) -> _ => unreachable!(),
                send(full, 0) -> _ => unreachable!(),
                recv(never::<u8>()) -> _ => unreachable!(),
                recv(receiver) -> got => got,
                default(LONG) => unreachable!(),
            }
        });
        assert_eq!(outcomes, [Ok(1), Err(RecvError)]);
        sending.join().unwrap();
    }
}

fn later_room_wakes_a_send_arm(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    let receiving = thread::spawn(move || {
        settle();
        receiver.iter().last()
    });
    let mut select = Select::new();
    let index = select.send(&sender);
    let operation = select.select_timeout(LONG).unwrap();
    assert_eq!((operation.index(), operation.send(&sender, 1)), (index, Ok(())));
    drop(sender);
    assert_eq!(receiving.join().unwrap(), Some(1));
}

fn one_channel_can_be_in_several_arms(kind: Kind) {
    let (sender, receiver) = kind.open();
    let sending = thread::spawn(move || {
        (0..ITEMS).try_for_each(|item| {
            select! { send(sender, item) -> sent => sent, send(sender, item) -> sent => sent }
        })
    });
    let next = || select! { recv(receiver) -> got => got.ok(), recv(receiver) -> got => got.ok() };
    assert!(std::iter::from_fn(next).eq(0..ITEMS));
    assert_eq!(sending.join().unwrap(), Ok(()));
}

fn a_wake_for_an_arm_that_is_not_chosen_is_passed_on(kind: Kind) {
    for _ in 0..ROUNDS / 4 {
        let [(first, firsts), (second, seconds)] = [kind.open(), kind.open()];
        thread::scope(|scope| {
            scope.spawn(|| {
                let taken = select! { recv(firsts) -> got => got, recv(seconds) -> got => got };
                // Whichever it has taken, each of the other threads still gets one.
                let sender = if taken == Ok(1) { &first } else { &second };
                _ = taken.map(|item| sender.send(item));
            });
            settle();
            let others = [&firsts, &seconds].map(|receiver| scope.spawn(|| receiver.recv()));
            settle();
            assert_eq!([first.send(1), second.send(2)], [Ok(()); 2]);
            assert_eq!(others.map(|other| other.join().unwrap()), [Ok(1), Ok(2)]);
            first.close();
        });
    }
}

fn a_timeout_beside_a_send_loses_nothing(kind: Kind) {
    for round in 0..ROUNDS {
        let (sender, receiver) = kind.open();
        let sending = thread::spawn(move || {
            straddle_timeout(round);
            select! { send(sender, round) -> sent => sent }
        });
        let early = select! { recv(receiver) -> got => got.ok(), default(SHORT) => None };
        assert!(early.into_iter().chain(&receiver).eq([round]));
        assert_eq!(sending.join().unwrap(), Ok(()));
    }
}

fn a_list_can_be_cloned_sent_and_shortened(kind: Kind) {
    let (dead, (sender, live)) = (kind.open().1, kind.open());
    let mut select = Select::new();
    assert_eq!([select.recv(&dead), select.recv(&dead)], [0, 1]);
    let mut original = select.clone();
    select.remove(1);
    select.remove(0);
    assert_eq!(select.recv(&live), 2, "an index is not used again");
    thread::scope(|scope| {
        scope.spawn(|| {
            let operation = select.select();
            assert_eq!(format!("{operation:?}"), "SelectedOperation { .. }");
            assert_eq!((operation.index(), operation.recv(&live)), (2, Ok(7)));
        });
        sender.send(7).unwrap();
    });
    assert_eq!(original.try_select().unwrap().recv(&dead), Err::<u8, _>(RecvError));
}

fn only_the_chosen_message_is_evaluated(kind: Kind) {
    let ((full, _unread), (free, receiver)) = (kind.full(|| 0), bounded(1));
    let mut evaluated = Vec::new();
    let mut message = |item| {
        evaluated.push(item);
        item
    };
    select! { send(full, message(1)) -> _ => {} send(free, message(2)) -> _ => {} }
    select! { send(full, message(3)) -> _ => {} default(SHORT) => {} }
    assert_eq!((evaluated, receiver.try_recv()), (vec![2], Ok(2)));
}

fn a_selection_carries_items_that_are_not_send(kind: Kind) {
    let ((sender, receiver), item) = (kind.open(), Rc::new(1));
    select! { send(sender, item.clone()) -> sent => sent.unwrap() }
    assert_eq!(select! { recv(receiver) -> got => got }, Ok(item.clone()));
    assert_eq!(Rc::strong_count(&item), 1);
}

fn a_slow_message_holds_nobody_up(kind: Kind) {
    let (sender, receiver) = kind.with_room(2);
    let message = || {
        assert!((0..5).all(|item| sender.send(item).is_ok() && receiver.recv() == Ok(item)));
        assert!(receiver.try_recv().unwrap_err().is_empty());
        9
    };
    select! { send(sender, message()) -> sent => sent.unwrap() }
    assert!(receiver.try_iter().eq([9]));
}

fn a_selected_send_keeps_its_room() {
    let (sender, receiver) = bounded(3);
    let mut select = Select::new();
    select.send(&sender);
    let [first, second] = [select.select(), select.select()];
    assert_eq!(sender.try_send(1), Ok(()));
    assert!(sender.try_send(0).unwrap_err().is_full() && sender.is_full());
    assert!(select.try_select().is_err() && select.try_ready().is_err());
    assert_eq!([second.send(&sender, 2), first.send(&sender, 3)], [Ok(()); 2]);
    assert!(receiver.try_iter().eq(1..=3));
    assert_eq!(sender.try_send(4), Ok(()));
}

fn a_selection_can_have_many_arms() {
    let count = ITEMS as usize / 2;
    let (senders, receivers): (Vec<_>, Vec<Receiver<_>>) =
        (0..count).map(|i| bounded(i % 2)).unzip();
    let mut select = Select::new();
    receivers.iter().for_each(|receiver| _ = select.recv(receiver));
    let sending =
        thread::spawn(move || (0..).zip(senders).all(|(i, sender)| sender.send(i).is_ok()));
    let (mut open, mut items) = (count, 0);
    while open > 0 {
        let operation = select.select();
        let index = operation.index();
        match operation.recv(&receivers[index]) {
            Ok(item) => items += usize::from(item == index),
            Err(RecvError) => {
                select.remove(index);
                open -= 1;
            }
        }
    }
    assert!(items == count && sending.join().unwrap());
}
