//! `after`, `at`, `tick` and `never`. A loaded machine may make a timer late, so no test minds that.

use std::thread;
use std::time::{Duration, Instant};

use futures_executor::block_on;
use ringway_any_channel::{
    Receiver, RecvError, RecvTimeoutError, TryRecvError, after, at, never, select, tick,
};

use crate::support::{LONG, SHORT, pending, poll_with, ready, settle};

tests!(once:
    a_timer_gives_the_instant_at_which_it_was_due_and_only_once,
    a_timer_that_is_not_due_is_empty,
    one_of_several_receivers_gets_the_item,
    ticks_are_a_period_apart_whoever_takes_them,
    ticks_do_not_pile_up,
    the_earliest_timer_ends_a_selection,
    never_is_empty_full_and_connected,
    a_duration_too_long_to_represent_never_comes,
    closing_a_timer_wakes_its_receivers_and_keeps_what_is_due,
    a_timer_gives_batches_of_one,
    #[cfg_attr(miri, ignore = "the timer thread never ends")]
    a_task_is_woken_when_its_timer_is_due,
    #[cfg_attr(miri, ignore = "the timer thread never ends")]
    ticks_do_not_pile_up_after_a_poll_that_was_left_alone,
    #[cfg_attr(miri, ignore = "the timer thread never ends")]
    a_cancelled_task_leaves_no_waker_with_the_timer_thread,
);

fn gauges<T>(receiver: &Receiver<T>) -> (Option<usize>, usize, bool, bool) {
    (receiver.capacity(), receiver.len(), receiver.is_empty(), receiver.is_full())
}

fn a_timer_gives_the_instant_at_which_it_was_due_and_only_once() {
    let due = Instant::now() + SHORT;
    let (exact, relative) = (at(due), after(SHORT));
    assert_eq!(exact.recv(), Ok(due));
    assert!(Instant::now() >= due);
    assert!((due..=Instant::now() + LONG).contains(&relative.recv_timeout(LONG).unwrap()));
    for timer in [exact, relative] {
        assert_eq!(timer.try_recv(), Err(TryRecvError::Empty));
        assert_eq!(timer.recv_timeout(SHORT), Err(RecvTimeoutError::Timeout));
        assert_eq!(gauges(&timer), (Some(1), 0, true, false));
    }
}

fn a_timer_that_is_not_due_is_empty() {
    for timer in [after(LONG), at(Instant::now() + LONG), tick(LONG)] {
        assert_eq!(gauges(&timer), (Some(1), 0, true, false));
        assert_eq!(timer.try_recv(), Err(TryRecvError::Empty));
        assert_eq!(timer.recv_deadline(Instant::now() + SHORT), Err(RecvTimeoutError::Timeout));
        assert!(timer.same_channel(&timer.clone()) && !timer.same_channel(&after(LONG)));
    }
    assert_eq!(gauges(&after(Duration::ZERO)), (Some(1), 1, false, true));
}

fn one_of_several_receivers_gets_the_item() {
    let timer = after(SHORT);
    let receiving = [timer.clone(), timer.clone(), timer]
        .map(|timer| thread::spawn(move || timer.recv_timeout(4 * SHORT).is_ok()));
    assert_eq!(receiving.map(|got| u8::from(got.join().unwrap())).iter().sum::<u8>(), 1);
}

fn ticks_are_a_period_apart_whoever_takes_them() {
    let (start, clock) = (Instant::now(), tick(SHORT));
    let take = || clock.iter().take(3).inspect(|&due| assert!(due <= Instant::now())).collect();
    let mut ticks: Vec<Instant> = thread::scope(|scope| {
        let other = scope.spawn(take);
        [vec![start], take(), other.join().unwrap()].concat()
    });
    ticks.sort();
    assert!(ticks.windows(2).all(|pair| pair[1] - pair[0] >= SHORT), "{ticks:?}");
}

fn ticks_do_not_pile_up() {
    let clock = tick(SHORT);
    thread::sleep(4 * SHORT);
    let late = Instant::now();
    assert_eq!(gauges(&clock), (Some(1), 1, false, true));
    assert!(clock.try_recv().unwrap() < late);
    assert!(clock.recv().unwrap() >= late + SHORT);
}

fn the_earliest_timer_ends_a_selection() {
    let start = Instant::now();
    let due = select! {
        recv(after(LONG)) -> _ => unreachable!(),
        recv(tick(SHORT)) -> due => due.unwrap(),
        default(LONG) => unreachable!(),
    };
    assert!((start + SHORT..=Instant::now()).contains(&due));
    assert!(select! { recv(tick(LONG)) -> _ => false, default(SHORT) => true });
}

fn never_is_empty_full_and_connected() {
    static OFF: Receiver<u8> = never();
    let start = Instant::now();
    OFF.close();
    assert!(!OFF.is_disconnected() && OFF.same_channel(&never()));
    assert_eq!(gauges(&OFF), (Some(0), 0, true, true));
    assert_eq!(OFF.try_recv(), Err(TryRecvError::Empty));
    assert_eq!(OFF.recv_timeout(SHORT), Err(RecvTimeoutError::Timeout));
    assert!(start.elapsed() >= SHORT);
    drop(pending(OFF.recv_async()));
}

fn a_duration_too_long_to_represent_never_comes() {
    assert!([after, tick].iter().all(|timer| timer(Duration::MAX).same_channel(&never())));
}

fn closing_a_timer_wakes_its_receivers_and_keeps_what_is_due() {
    let clock = tick(LONG);
    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(clock.recv(), Err(RecvError)));
        settle();
        clock.close();
    });
    let due = tick(Duration::ZERO);
    due.close();
    assert!(due.is_disconnected());
    assert_eq!(due.iter().count(), 1);
}

fn a_timer_gives_batches_of_one() {
    let (clock, mut ticks) = (tick(Duration::ZERO), Vec::new());
    assert_eq!(clock.recv_batch(&mut ticks, 5), Ok(1));
    assert_eq!(ready(clock.recv_batch_async(&mut ticks, 5)), Ok(1));
}

fn a_task_is_woken_when_its_timer_is_due() {
    // The timer thread is asleep until the later one when the earlier one is set.
    let late = after(LONG);
    let (_future, flag) = pending(late.recv_async());
    settle();
    let due = Instant::now() + SHORT;
    assert_eq!(block_on(at(due).recv_async()), Ok(due));
    assert!(Instant::now() >= due && !flag.is_woken());
}

fn ticks_do_not_pile_up_after_a_poll_that_was_left_alone() {
    let mut clock = tick(SHORT);
    while poll_with(|context| clock.poll_recv(context)).is_ready() {}
    thread::sleep(4 * SHORT);
    let late = Instant::now();
    assert!(poll_with(|context| clock.poll_recv(context)).is_ready());
    assert!(clock.recv().unwrap() >= late + SHORT);
}

fn a_cancelled_task_leaves_no_waker_with_the_timer_thread() {
    let timer = after(LONG);
    let (future, flag) = pending(timer.recv_async());
    drop(future);
    assert_eq!(std::sync::Arc::strong_count(&flag), 1);
}
