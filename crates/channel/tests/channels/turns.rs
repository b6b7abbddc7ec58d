//! No waiter starves, and nothing is reserved for one.

use std::pin::Pin;
use std::sync::Arc;
use std::task::Poll::Ready;
use std::thread;
use std::time::Duration;

use futures_util::FutureExt;
use ringway_testkit::watchdog;

use super::side::*;
use crate::support::{Flag, Inline, LONG, SHORT, pending, poll, ready, ready_soon};
use crate::tally::poll_unclonable;

/// A waiter is served within this many turns.
const TURNS: usize = 10;
/// The next call steps aside for a waiter that has been overtaken this often.
const PATIENCE: usize = 3;

/// A pending call that has been woken `times`, and has found each time that a `try_` call was quicker.
fn overtaken(
    end: &End,
    other: &Other,
    times: usize,
) -> (Pin<Box<impl Future<Output = bool>>>, Arc<Flag>) {
    let (mut future, flag) = pending(call_async(end));
    for _ in 0..times {
        supply(other);
        assert!(try_call(end) && flag.take());
        assert!(poll(&mut future, flag.clone()).is_pending());
    }
    (future, flag)
}

#[test]
fn waiters_keep_their_order_when_one_is_polled_again() {
    for changes_waker in [false, true] {
        for eager in [0, 4] {
            let (end, other) = scarce(1);
            let mut waiters = Vec::from_iter((0..10).map(|_| pending(call_async(&end))));
            for turn in 0..10 {
                if turn <= eager {
                    let (future, flag) = &mut waiters[eager];
                    if changes_waker {
                        *flag = Arc::default();
                    }
                    assert!(poll(future, flag.clone()).is_pending());
                }
                supply(&other);
                let woken = (0..10).filter(|&index| waiters[index].1.take());
                assert_eq!(Vec::from_iter(woken), [turn]);
                assert!(ready(&mut waiters[turn].0));
            }
        }
    }
}

#[test]
fn overtaken_waiters_keep_their_order() {
    for polls in [[0, 1, 2, 3], [3, 2, 1, 0], [2, 0, 3, 1]] {
        for times in 1..=PATIENCE + 1 {
            let (end, other) = scarce(4);
            let mut waiters = [(); 4].map(|()| pending(call_async(&end)));
            for _ in 0..times {
                (0..4).for_each(|_| supply(&other));
                assert!((0..4).all(|_| try_call(&end)));
                for index in polls {
                    let (future, flag) = &mut waiters[index];
                    assert!(flag.take() && poll(future, flag.clone()).is_pending());
                }
            }
            for turn in 0..4 {
                supply(&other);
                let woken = (0..4).filter(|&index| waiters[index].1.take());
                assert_eq!(Vec::from_iter(woken), [turn], "{times} times, polled as {polls:?}");
                assert!(ready(&mut waiters[turn].0));
            }
        }
    }
}

#[test]
fn a_task_is_served_although_a_rival_calls_again_at_once() {
    let (end, other) = scarce(1);
    let (mut future, flag) = pending(call_async(&end));
    let overtakings = (0..TURNS).position(|_| {
        supply(&other);
        let is_overtaken = call_async(&end).now_or_never().is_some();
        assert!(flag.take());
        let is_served = poll(&mut future, flag.clone()) == Ready(true);
        assert_ne!(is_served, is_overtaken);
        is_served
    });
    assert_eq!(overtakings, Some(PATIENCE));
}

/// A turn counts only if the thread runs in it, so each is given twice the time of the last.
#[test]
#[cfg_attr(miri, ignore = "it gives a thread time by the clock")]
fn a_thread_is_served_although_a_rival_calls_again_at_once() {
    watchdog(|| {
        let (end, other) = scarce(1);
        thread::scope(|scope| {
            let waiter = scope.spawn(|| call_within(&end, LONG));
            let is_served = (0..TURNS + 4).any(|turn| {
                thread::sleep(Duration::from_millis(1 << turn));
                supply(&other);
                !call_within(&end, SHORT)
            });
            if !is_served {
                other.close();
            }
            assert!(waiter.join().unwrap());
        });
    });
}

/// Whenever both tasks are woken, the one with the batches runs first.
#[test]
fn batches_do_not_starve_a_single_call() {
    for single_is_first in [false, true] {
        let (end, other) = scarce(16);
        let early = single_is_first.then(|| pending(call_async(&end)));
        let (mut batches, rival) = pending(async { while call_batch_async(&end, 16).await {} });
        let (mut single, flag) = early.unwrap_or_else(|| pending(call_async(&end)));
        let is_served = (0..TURNS).any(|_| {
            (0..16).for_each(|_| supply(&other));
            while rival.is_woken() || flag.is_woken() {
                assert!(!rival.take() || poll(&mut batches, rival.clone()).is_pending());
                if flag.take() && poll(&mut single, flag.clone()).is_ready() {
                    return true;
                }
            }
            false
        });
        assert!(is_served, "single_is_first: {single_is_first}");
    }
}

#[test]
fn an_overtaken_waiter_stays_ahead_of_later_ones() {
    let (end, other) = scarce(1);
    let [(mut first, flag), (_second, behind)] = [(); 2].map(|()| pending(call_async(&end)));
    supply(&other);
    assert!(try_call(&end) && flag.take());
    assert!(poll(&mut first, flag.clone()).is_pending());
    supply(&other);
    assert!(flag.is_woken() && !behind.is_woken());
}

#[test]
fn no_waker_runs_under_the_lists_lock() {
    watchdog(|| {
        let (end, other) = scarce(1);
        let tasks = [(); 3].map(|()| {
            let end = end.clone();
            Inline::spawn(async move { assert!(call_async(&end).await && call_async(&end).await) })
        });
        (0..6).for_each(|_| supply(&other));
        assert!(tasks.iter().all(|task| task.is_finished()));
    });
}

#[test]
fn only_a_starving_waiter_makes_a_call_step_aside() {
    for times in 0..=PATIENCE {
        for is_batch in [false, true] {
            let (end, other) = scarce(1);
            let _waiter = overtaken(&end, &other, times);
            supply(&other);
            let outcome = match is_batch {
                true => ready_soon(call_batch_async(&end, 1)),
                false => ready_soon(call_async(&end)),
            };
            assert_eq!(outcome, (true, times == PATIENCE), "overtaken {times} times");
        }
    }
}

#[test]
fn a_waiter_that_does_not_come_holds_nothing() {
    watchdog(|| {
        for way in 0..6 {
            let (end, other) = scarce(1);
            let _idle = overtaken(&end, &other, PATIENCE);
            let mut steps_aside = 0;
            for _ in 0..TURNS {
                supply(&other);
                let (is_done, has_stepped_aside) = match way {
                    0 => ready_soon(call_async(&end)),
                    1 => ready_soon(call_batch_async(&end, 1)),
                    2 => (call_within(&end, LONG), false),
                    3 => (call_within(&end, Duration::ZERO), false),
                    4 => (call_batch(&end), false),
                    _ => (try_call(&end), false),
                };
                assert!(is_done, "way {way}");
                steps_aside += usize::from(has_stepped_aside);
            }
            assert!(steps_aside <= 1, "{steps_aside} calls have stepped aside");
        }
    });
}

#[test]
fn a_waiter_that_does_not_come_keeps_one_wake_at_most() {
    let (end, other) = scarce(2);
    let _idle = overtaken(&end, &other, PATIENCE);
    let waiters = [(); 3].map(|()| pending(call_async(&end)));
    supply(&other);
    for (future, flag) in waiters {
        supply(&other);
        assert!(flag.is_woken() && ready_soon(future).0);
    }
}

#[test]
fn a_try_call_never_steps_aside() {
    let (end, other) = scarce(1);
    let (future, _) = overtaken(&end, &other, TURNS);
    supply(&other);
    assert!(ready(future));
}

#[test]
fn nobody_steps_aside_for_a_waiter_that_has_gone() {
    for is_served in [false, true] {
        let (end, other) = scarce(1);
        let (first, _) = overtaken(&end, &other, PATIENCE);
        let (second, flag) = pending(call_async(&end));
        supply(&other);
        if is_served {
            assert!(ready(first));
            supply(&other);
        } else {
            drop(first);
        }
        assert!(flag.is_woken() && ready(second));
        supply(&other);
        assert!(ready(call_async(&end)));
    }
}

#[test]
fn a_waker_that_panics_when_cloned_affects_no_other_call() {
    for (times, supplied) in (0..=PATIENCE).flat_map(|times| [0, 1, 2].map(|count| (times, count)))
    {
        let (end, other) = scarce(2);
        let (mut faulty, _) = overtaken(&end, &other, times);
        supply(&other);
        assert!(try_call(&end));
        poll_unclonable(&mut faulty);
        (0..supplied).for_each(|_| supply(&other));
        match supplied {
            0 => drop(faulty),
            _ => assert!(ready_soon(&mut faulty).0),
        }
        assert_eq!(try_call(&end), supplied == 2);

        let (next, flag) = pending(call_async(&end));
        supply(&other);
        assert!(flag.is_woken() && ready(next));
        supply(&other);
        assert!(ready(call_async(&end)));
    }
}

#[test]
fn closing_wakes_every_waiter_and_holds_none_back() {
    let (end, other) = scarce(1);
    let first = overtaken(&end, &other, PATIENCE);
    let rest = [(); 3].map(|()| overtaken(&end, &other, 0));
    supply(&other);
    end.close();
    for (mut future, flag) in rest.into_iter().chain([first]) {
        assert!(flag.is_woken() && poll(&mut future, flag).is_ready());
    }
}
