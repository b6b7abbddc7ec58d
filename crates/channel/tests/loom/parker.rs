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
                    parker.waker.wake_by_ref();
                }
            };
            let wait = || {
                while count.load(Relaxed) < 2 {
                    assert!(parker.sleep(None));
                    parker.reset();
                }
            };
            race.both(raise, wait);
        });
    });
}

#[test]
fn a_reset_shows_what_came_before_the_wake() {
    explore(3, |race| {
        Parker::with(|parker| {
            let memory = Access::new();
            let wake = || {
                memory.write();
                parker.waker.wake_by_ref();
            };
            let look = || {
                if parker.unparker.is_woken() {
                    parker.reset();
                    memory.read();
                }
            };
            race.both(wake, look);
        });
    });
}

#[test]
fn one_of_two_claims_succeeds() {
    explore(3, |race| {
        Parker::with(|parker| {
            let claim = || parker.unparker.claim();
            let (first, second) = race.both(claim, claim);
            assert_ne!(first, second);
        });
    });
}
