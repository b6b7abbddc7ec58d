//! What waiting costs, on idle cores and on busy ones.

use std::thread;
use std::time::{Duration, Instant};

use ringway_testkit::watchdog;

use super::channel;
use crate::clock::{assert_under, cpu_time};
use crate::scenes::{self, Calls, assert_prompt};

#[test]
fn an_idle_receiver_uses_under_one_percent_of_a_core() {
    watchdog(|| {
        assert_under(0.01, || {
            let (sender, receiver) = channel(1);
            let start = Instant::now();
            let idle = thread::spawn(move || cpu_time(|| receiver.recv().unwrap()));
            thread::sleep(Duration::from_millis(200));
            sender.send(()).unwrap();
            idle.join().unwrap().div_duration_f64(start.elapsed())
        });
    });
}

fn calls() -> Calls {
    let (sender, receiver) = channel(1);
    let receive = move |timeout| receiver.recv_timeout(timeout).is_ok();
    (Box::new(move || sender.send(()).unwrap()), Box::new(receive))
}

#[test]
fn ends_pinned_to_one_core_hand_it_over() {
    watchdog(|| scenes::assert_one_core_is_handed_over(300.0, calls));
}

#[test]
fn a_request_is_answered_promptly_on_busy_cores() {
    watchdog(|| assert_prompt(scenes::request_micros, calls));
}

#[test]
fn a_short_timeout_is_kept_on_busy_cores() {
    watchdog(|| assert_prompt(scenes::timeout_micros, calls));
}
