//! A wake ends a thread's sleep, and brings along what the waker did before it.

use ringway_channel::wait::Parker;
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_primitives::sync::{Access, AtomicUsize};

use crate::race::explore;

#[test]
fn a_sleeper_sees_each_change_that_it_is_woken_for() {
    explore(3, |race| {
        Parker::with(|parker| {
            let count = AtomicUsize::new(0);
            let raise = || {
                for next in 1..=2 {
                    count.store(next, Relaxed);
                    parker.waker().wake_by_ref();
                }
            };
            let wait = || {
                while count.load(Relaxed) < 2 {
                    assert!(parker.sleep(None));
                }
            };
            race.both(raise, wait);
        });
    });
}

#[test]
fn a_wake_is_taken_once_and_after_what_came_before_it() {
    explore(3, |race| {
        Parker::with(|parker| {
            let memory = Access::new();
            let wake = || {
                memory.write();
                parker.waker().wake_by_ref();
            };
            let ((), taken) = race.both(wake, || parker.take_wake().then(|| memory.read()));
            assert_eq!(parker.take_wake(), taken.is_none());
        });
    });
}
