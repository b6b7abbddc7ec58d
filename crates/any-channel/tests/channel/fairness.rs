//! Which arm is chosen, and which waiter is served.

use std::task::Poll;
use std::time::Duration;

use ringway_any_channel::{Receiver, Select, bounded, never, select, select_biased, tick};

use crate::kinds::Kind;
use crate::support::{pending, poll};

tests!(all: a_closed_arm_is_as_likely_as_one_with_items, waiting_receivers_are_served_in_turn);
tests!(bounded: a_send_that_is_polled_again_keeps_its_turn);
tests!(once:
    idle_arms_favour_no_neighbour,
    sends_and_timers_get_their_share,
    a_biased_selection_takes_the_first_ready_arm,
    an_overtaken_send_is_served_before_later_selections,
);

/// Asserts that `choose` gives each index below `N` about as often. A fair choice is outside the
/// limits, seven standard deviations, less than once in a hundred billion runs.
#[track_caller]
fn assert_even<const N: usize>(mut choose: impl FnMut() -> usize) {
    let each = if cfg!(miri) { 8 } else { 1000 };
    let mut counts = [0_usize; N];
    (0..N * each).for_each(|_| counts[choose()] += 1);
    assert!(counts.iter().all(|count| count.abs_diff(each).pow(2) <= 49 * each), "{counts:?}");
}

/// A receiver that is always ready.
fn closed() -> Receiver<u8> {
    bounded(1).1
}

fn a_closed_arm_is_as_likely_as_one_with_items(kind: Kind) {
    let (dead, (sender, live)) = (kind.open::<u8>().1, bounded(1));
    assert_even::<3>(|| {
        _ = sender.try_send(());
        select! { recv(dead) -> _ => 0, recv(live) -> _ => 1, recv(live) -> _ => 2 }
    });
}

fn idle_arms_favour_no_neighbour() {
    let (ready, (_sender, idle), off) = (closed(), bounded::<u8>(1), never());
    let mut select = Select::new();
    for receiver in [&ready, &ready, &idle, &off, &idle, &off, &ready] {
        select.recv(receiver);
    }
    assert_even::<3>(|| select.ready().min(2));
    assert_even::<3>(|| {
        let operation = select.select();
        let index = operation.index();
        operation.recv(&ready).unwrap_err();
        index.min(2)
    });
    assert_even::<2>(|| {
        select! {
            recv(ready) -> _ => 0,
            recv(idle) -> _ => unreachable!(),
            recv(off) -> _ => unreachable!(),
            recv(ready) -> _ => 1,
            default => unreachable!(),
        }
    });
}

fn sends_and_timers_get_their_share() {
    let (ready, (sender, receiver), clock) = (closed(), bounded(1), tick(Duration::ZERO));
    assert_even::<3>(|| {
        _ = receiver.try_recv();
        select! { recv(ready) -> _ => 0, send(sender, ()) -> _ => 1, recv(clock) -> _ => 2 }
    });
}

fn a_biased_selection_takes_the_first_ready_arm() {
    let (ready, off) = (closed(), never());
    let mut select = Select::new_biased();
    for receiver in [&ready, &off, &ready, &ready, &ready] {
        select.recv(receiver);
    }
    select.remove(0);
    for _ in 0..20 {
        assert_eq!(select.ready(), 2);
        let operation = select.select();
        assert_eq!((operation.index(), operation.recv(&ready).ok()), (2, None));
        let arm =
            select_biased! { recv(off) -> _ => 0, recv(ready) -> _ => 1, recv(ready) -> _ => 2 };
        assert_eq!(arm, 1);
    }
}

fn waiting_receivers_are_served_in_turn(kind: Kind) {
    let (sender, receiver) = kind.open();
    let waiting: Vec<_> = (0..5).map(|_| pending(receiver.recv_async())).collect();
    for (item, (mut future, flag)) in waiting.into_iter().enumerate() {
        select! { send(sender, item) -> sent => sent.unwrap() }
        assert!(flag.is_woken());
        assert_eq!(poll(&mut future, flag), Poll::Ready(Ok(item)));
    }
}

fn a_send_that_is_polled_again_keeps_its_turn(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    let mut waiting: Vec<_> =
        (1..=10).map(|item| (item, pending(sender.send_async(item)))).collect();
    let mut items = Vec::new();
    while let Ok(item) = receiver.try_recv() {
        items.extend((item > 0).then_some(item));
        waiting.retain_mut(|(item, (future, flag))| {
            !(flag.is_woken() || *item == 5) || poll(future, flag.clone()).is_pending()
        });
    }
    assert!(items.into_iter().eq(1..=10));
}

fn an_overtaken_send_is_served_before_later_selections() {
    let (sender, receiver) = Kind::Ring.full(|| 0);
    let (mut future, flag) = pending(sender.send_async(1));
    let is_served = (0..10).any(|_| {
        assert_eq!(receiver.try_recv(), Ok(0));
        select! { send(sender, 0) -> _ => {} default(Duration::ZERO) => {} }
        poll(&mut future, flag.clone()).is_ready()
    });
    assert!(is_served);
}
