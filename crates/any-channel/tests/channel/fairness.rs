//! Which arm is chosen, and which waiter is served.

use std::task::Poll;
use std::thread;
use std::time::Duration;

use ringway_any_channel::{Receiver, Select, Sender, bounded, never, select, select_biased, tick};

use crate::kinds::Kind;
use crate::support::{LONG, SHORT, pending, poll, settle};

tests!(all: a_closed_arm_is_as_likely_as_one_with_items, waiting_receivers_are_served_in_turn);
tests!(bounded: a_send_that_is_polled_again_keeps_its_turn);
tests!(all: a_sleeping_biased_selection_takes_a_job_before_a_later_quit);
tests!(once:
    idle_arms_favour_no_neighbour,
    sends_and_timers_get_their_share,
    a_biased_selection_takes_the_first_ready_arm,
    a_sleeping_biased_selection_takes_room_before_a_later_quit,
    an_overtaken_call_that_does_not_come_holds_up_no_selection,
    #[cfg_attr(miri, ignore = "it gives a thread time by the clock")]
    a_thread_is_served_although_a_rival_selects_again_at_once,
    #[cfg_attr(miri, ignore = "it gives a thread time by the clock")]
    a_selection_is_served_although_a_rival_calls_again_at_once,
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

/// Lets `worker` fall asleep, and makes its first arm ready just before its second, a rendezvous. The
/// worker says whether it has taken the first.
#[track_caller]
fn assert_first_arm_wins(worker: impl Fn(&Receiver<()>) -> bool + Sync, make_ready: impl Fn()) {
    for _ in 0..if cfg!(miri) { 1 } else { 5 } {
        let (quit, quits) = bounded(0);
        let worker = &worker;
        thread::scope(|scope| {
            let working = scope.spawn(move || worker(&quits));
            settle();
            make_ready();
            _ = quit.send(());
            assert!(working.join().unwrap());
        });
    }
}

fn a_sleeping_biased_selection_takes_a_job_before_a_later_quit(kind: Kind) {
    let (sender, jobs) = kind.open();
    let send = || sender.send(()).unwrap();
    assert_first_arm_wins(
        |quits| select_biased! { recv(jobs) -> _ => true, recv(quits) -> _ => false },
        send,
    );
    let with_a_list = |quits: &Receiver<()>| {
        let (arms, mut select) = ([&jobs, quits], Select::new_biased());
        arms.into_iter().for_each(|arm| _ = select.recv(arm));
        let operation = select.select_timeout(LONG).unwrap();
        let index = operation.index();
        operation.recv(arms[index]).is_ok() && index == 0
    };
    assert_first_arm_wins(with_a_list, send);
}

fn a_sleeping_biased_selection_takes_room_before_a_later_quit() {
    let (results, receiver) = Kind::Ring.full(|| ());
    assert_first_arm_wins(
        |quits| select_biased! { send(results, ()) -> _ => true, recv(quits) -> _ => false },
        || receiver.recv().unwrap(),
    );
}

fn an_overtaken_call_that_does_not_come_holds_up_no_selection() {
    let ((sender, receiver), off) = (Kind::Ring.full(|| 0), never::<u8>());
    let (mut send, flag) = pending(sender.send_async(1));
    for _ in 0..10 {
        assert_eq!(receiver.try_recv(), Ok(0));
        select! { send(sender, 0) -> sent => sent.unwrap(), recv(off) -> _ => unreachable!() }
        assert!(flag.take() && poll(&mut send, flag.clone()).is_pending());
    }
    drop(send);
    assert_eq!(receiver.try_recv(), Ok(0));
    let (mut receive, flag) = pending(receiver.recv_async());
    for item in 0..10 {
        sender.try_send(item).unwrap();
        assert_eq!(select! { recv(receiver) -> got => got, recv(off) -> got => got }, Ok(item));
        assert!(flag.take() && poll(&mut receive, flag.clone()).is_pending());
    }
}

/// A turn counts only if the waiting thread runs in it, so each is given twice the time of the last.
fn assert_served(
    waiter: fn(&Sender<u8>, Duration) -> bool,
    rival: fn(&Sender<u8>, Duration) -> bool,
) {
    let (sender, receiver) = Kind::Ring.full(|| 0);
    thread::scope(|scope| {
        let waiting = scope.spawn(|| waiter(&sender, LONG));
        let is_served = (0..14).any(|turn| {
            thread::sleep(Duration::from_millis(1 << turn));
            receiver.try_recv().unwrap();
            !rival(&sender, SHORT)
        });
        if !is_served {
            sender.close();
        }
        assert!(waiting.join().unwrap());
    });
}

fn send_within(sender: &Sender<u8>, timeout: Duration) -> bool {
    sender.send_timeout(0, timeout).is_ok()
}

fn select_within(sender: &Sender<u8>, timeout: Duration) -> bool {
    select! {
        send(sender, 0) -> sent => sent.is_ok(),
        recv(never::<u8>()) -> _ => unreachable!(),
        default(timeout) => false,
    }
}

fn a_thread_is_served_although_a_rival_selects_again_at_once() {
    assert_served(send_within, select_within);
}

fn a_selection_is_served_although_a_rival_calls_again_at_once() {
    assert_served(select_within, send_within);
}
