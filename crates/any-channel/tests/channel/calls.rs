//! The calls for threads, one item at a time.

use std::time::{Duration, Instant};
use std::{iter, thread};

use ringway_any_channel::{
    RecvTimeoutError, SendTimeoutError, TryRecvError, TrySendError, bounded, never, select,
};
use ringway_testkit::suite::panic_message;

use crate::kinds::Kind;
use crate::support::{ITEMS, LONG, SHORT, STRATEGIES, settle};

tests!(all:
    items_arrive_in_order_by_every_strategy,
    an_empty_channel_times_out,
    the_longest_timeout_waits_normally,
    gauges_describe_a_new_channel,
    same_channel_tells_channels_apart,
    every_iterator_ends_with_the_channel,
    borrowed_and_zero_sized_items_pass,
);
tests!(bounded: a_full_channel_hands_the_item_back, a_waiting_send_goes_on_after_a_receive);
tests!(queues: a_timeout_of_zero_still_tries, try_iter_stops_at_empty_and_goes_on_later);
tests!(once: an_impossible_capacity_panics, a_ring_counts_its_items);

fn items_arrive_in_order_by_every_strategy(kind: Kind) {
    // A spinning thread on a crowded core spends a time slice on each item.
    const FEW: u32 = if cfg!(miri) { 2 } else { 6 };
    for strategy in STRATEGIES {
        let (mut sender, mut receiver) = kind.open();
        sender.set_wait_strategy(strategy);
        receiver.set_wait_strategy(strategy);
        assert_eq!(receiver.recv_timeout(SHORT), Err(RecvTimeoutError::Timeout));
        assert!(select! { recv(receiver) -> _ => false, default(SHORT) => true });
        let sending = thread::spawn(move || {
            (0..FEW).try_for_each(|item| sender.send(item))?;
            (0..FEW).try_for_each(|item| select! { send(sender, item) -> sent => sent })
        });
        assert!((0..FEW).all(|item| select! { recv(receiver) -> got => got == Ok(item) }));
        assert!(receiver.iter().eq(0..FEW));
        assert_eq!(sending.join().unwrap(), Ok(()));
    }
}

fn an_empty_channel_times_out(kind: Kind) {
    let ((_sender, receiver), start) = (kind.open::<u8>(), Instant::now());
    assert_eq!(receiver.try_recv(), Err(TryRecvError::Empty));
    assert_eq!(receiver.recv_deadline(start), Err(RecvTimeoutError::Timeout));
    assert_eq!(receiver.recv_timeout(SHORT), Err(RecvTimeoutError::Timeout));
    assert!(start.elapsed() >= SHORT);
    assert_eq!(receiver.recv_deadline(start + 2 * SHORT), Err(RecvTimeoutError::Timeout));
    assert!(start.elapsed() >= 2 * SHORT);
}

fn a_full_channel_hands_the_item_back(kind: Kind) {
    let ((sender, receiver), start) = (kind.full(|| 0), Instant::now());
    assert_eq!(sender.try_send(1), Err(TrySendError::Full(1)));
    assert_eq!(sender.send_timeout(2, SHORT), Err(SendTimeoutError::Timeout(2)));
    assert!(start.elapsed() >= SHORT);
    assert_eq!(sender.send_deadline(3, start + 2 * SHORT), Err(SendTimeoutError::Timeout(3)));
    assert!(start.elapsed() >= 2 * SHORT);
    assert!(receiver.try_iter().all(|item| item == 0));
}

fn a_waiting_send_goes_on_after_a_receive(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    let sending = thread::spawn(move || sender.send_deadline(1, Instant::now() + LONG));
    settle();
    assert!(!sending.is_finished());
    assert_eq!(receiver.iter().last(), Some(1));
    assert_eq!(sending.join().unwrap(), Ok(()));
}

fn the_longest_timeout_waits_normally(kind: Kind) {
    let (sender, receiver) = kind.open();
    let sending = thread::spawn(move || {
        (0..3).try_for_each(|item| {
            settle();
            sender.send_timeout(item, Duration::MAX)
        })
    });
    assert_eq!(receiver.recv_timeout(Duration::MAX), Ok(0));
    assert_eq!(receiver.recv_deadline(Instant::now() + LONG), Ok(1));
    assert_eq!(
        select! { recv(receiver) -> got => got.ok(), default(Duration::MAX) => None },
        Some(2)
    );
    assert_eq!(sending.join().unwrap(), Ok(()));
}

fn a_timeout_of_zero_still_tries(kind: Kind) {
    let (sender, receiver) = kind.open();
    assert_eq!(sender.send_timeout(1, Duration::ZERO), Ok(()));
    assert_eq!(receiver.recv_timeout(Duration::ZERO), Ok(1));
    assert!(select! { send(sender, 2) -> sent => sent.is_ok(), default(Duration::ZERO) => false });
    assert!(select! { recv(receiver) -> got => got == Ok(2), default(Duration::ZERO) => false });
}

fn gauges_describe_a_new_channel(kind: Kind) {
    let (sender, receiver) = kind.with_room::<u8>(3);
    let expected = match kind {
        Kind::Ring => (Some(3), 0, true, false),
        Kind::Rendezvous => (Some(0), 0, true, true),
        Kind::Unbounded => (None, 0, true, false),
    };
    assert_eq!((sender.capacity(), sender.len(), sender.is_empty(), sender.is_full()), expected);
    assert_eq!(
        (receiver.capacity(), receiver.len(), receiver.is_empty(), receiver.is_full()),
        expected
    );
}

fn a_ring_counts_its_items() {
    let (sender, receiver) = bounded(2);
    for len in 1..=2 {
        select! { send(sender, len) -> sent => sent.unwrap() }
        assert_eq!((sender.len(), sender.is_empty(), sender.is_full()), (len, false, len == 2));
        assert_eq!((receiver.len(), receiver.is_full()), (len, len == 2));
    }
}

fn same_channel_tells_channels_apart(kind: Kind) {
    let [(sender, receiver), (other_sender, other_receiver)] = [(); 2].map(|()| kind.open::<u8>());
    assert!(sender.same_channel(&sender.clone()) && receiver.same_channel(&receiver.clone()));
    assert!(!sender.same_channel(&other_sender) && !receiver.same_channel(&other_receiver));
    assert!(!receiver.same_channel(&never()) && !never().same_channel(&receiver));
}

fn every_iterator_ends_with_the_channel(kind: Kind) {
    let (sender, receiver) = kind.open();
    let sending = thread::spawn(move || (0..ITEMS).try_for_each(|item| sender.send(item)));
    assert!(receiver.iter().take(2).eq(0..2));
    assert!((&receiver).into_iter().take(2).eq(2..4));
    let mut rest = receiver.into_iter();
    assert!(rest.by_ref().eq(4..ITEMS));
    assert_eq!((rest.next(), sending.join().unwrap()), (None, Ok(())));
}

fn try_iter_stops_at_empty_and_goes_on_later(kind: Kind) {
    let (sender, receiver) = kind.open();
    let mut items = receiver.try_iter();
    assert_eq!(items.next(), None);
    sender.send(1).unwrap();
    assert!(items.eq([1]));
}

fn borrowed_and_zero_sized_items_pass(kind: Kind) {
    fn passes<T: Copy + PartialEq + Send>(kind: Kind, item: T) -> bool {
        let (sender, receiver) = kind.open();
        thread::scope(|scope| {
            scope.spawn(move || iter::repeat_n(item, 2).try_for_each(|item| sender.send(item)));
            [receiver.recv(), select! { recv(receiver) -> got => got }] == [Ok(item); 2]
        })
    }

    #[derive(Clone, Copy, PartialEq)]
    #[repr(align(32))]
    struct Aligned(u8);

    assert!(passes(kind, String::from("borrowed").as_str()));
    assert!(passes(kind, ()) && passes(kind, Aligned(7)));
    // The largest item that a selection holds in place, and the smallest that it boxes.
    assert!(passes(kind, [7_u8; 32]) && passes(kind, [7_u8; 33]));
}

fn an_impossible_capacity_panics() {
    for capacity in [usize::MAX, usize::MAX / 2, usize::MAX / 2 + 2] {
        assert!(panic_message(|| bounded::<u64>(capacity)).contains("capacity"));
    }
}
