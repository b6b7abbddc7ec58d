//! No waiter starves, and nobody waits for what no other is owed.

use std::pin::Pin;
use std::sync::Arc;
use std::task::Poll::Ready;
use std::thread;
use std::time::Duration;

use futures_util::FutureExt;
use ringway_testkit::watchdog;

use super::side::{call_async, call_within, scarce, supply, try_call};
use crate::support::{Flag, Inline, LONG, pending, poll, ready};

/// A waiter is served within this many turns.
const TURNS: u32 = 10;

/// A pending call that `overtake` has got in front of so often that it is owed the next turn.
fn owed<F: Future>(
    call: F,
    supply: impl Fn(),
    overtake: impl Fn() -> bool,
) -> (Pin<Box<F>>, Arc<Flag>) {
    let (mut future, flag) = pending(call);
    for _ in 0..TURNS {
        supply();
        assert!(overtake() && flag.take());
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
fn a_task_is_served_although_a_rival_calls_again_at_once() {
    watchdog(|| {
        for rival_blocks in [false, true] {
            let (end, other) = scarce(1);
            let (mut future, flag) = pending(call_async(&end));
            let overtakings = (0..TURNS).position(|_| {
                supply(&other);
                let is_overtaken = match rival_blocks {
                    true => call_within(&end, Duration::ZERO),
                    false => call_async(&end).now_or_never().is_some(),
                };
                assert!(flag.take());
                let is_served = poll(&mut future, flag.clone()) == Ready(true);
                assert_ne!(is_served, is_overtaken);
                is_served
            });
            assert_eq!(overtakings, Some(3));
        }
    });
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
                !call_within(&end, Duration::ZERO)
            });
            if !is_served {
                other.close();
            }
            assert!(waiter.join().unwrap());
        });
    });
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

/// The first of them has the slot, and the rest are woken from the list.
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
fn a_first_poll_takes_what_nobody_is_owed() {
    let (end, other) = scarce(2);
    let woken = pending(call_async(&end));
    supply(&other);
    assert!(ready(call_async(&end)));
    drop(woken);

    let (future, _) = owed(call_async(&end), || supply(&other), || try_call(&end));
    supply(&other);
    supply(&other);
    assert!(ready(call_async(&end)));
    assert_eq!(call_async(&end).now_or_never(), None);
    assert!(ready(future));

    supply(&other);
    assert!(ready(call_async(&end)));
}

#[test]
fn a_cancelled_waiter_gives_up_what_it_was_owed() {
    let (end, other) = scarce(1);
    let (first, _) = owed(call_async(&end), || supply(&other), || try_call(&end));
    supply(&other);
    let (second, flag) = pending(call_async(&end));
    drop(first);
    assert!(flag.is_woken() && ready(second));
    supply(&other);
    assert!(ready(call_async(&end)));
}

#[test]
fn closing_wakes_every_waiter_and_holds_none_back() {
    let (end, other) = scarce(1);
    let first = owed(call_async(&end), || supply(&other), || try_call(&end));
    supply(&other);
    let rest = [(); 3].map(|()| pending(call_async(&end)));
    end.close();
    for (mut future, flag) in rest.into_iter().chain([first]) {
        assert!(flag.is_woken() && poll(&mut future, flag).is_ready());
    }
}
