//! What waiting costs, on idle cores and on busy ones.

use std::sync::mpsc::sync_channel;
use std::thread;
use std::time::{Duration, Instant};

use ringway_testkit::watchdog;
use rustix::thread::sched_getcpu;

use super::channel;
use crate::clock::{assert_under, compute, cpu_time, median_micros, on_busy_cores, pin_to};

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

/// An end that kept the core while it waited would burn a time slice, 750 µs or more, each trip.
#[test]
fn ends_pinned_to_one_core_hand_it_over() {
    const TRIPS: u32 = 100;

    fn micros_a_trip(core: usize, trip: impl Fn(u32)) -> f64 {
        pin_to(core);
        cpu_time(|| (0..TRIPS).for_each(trip)).as_secs_f64() * 1e6 / f64::from(TRIPS)
    }

    watchdog(|| {
        assert_under(300.0, || {
            let core = sched_getcpu();
            let ((ping, pings), (pong, pongs)) = (channel(1), channel(1));
            let echo = move |_| pong.send(pings.recv().unwrap()).unwrap();
            let ask = move |item| {
                ping.send(item).unwrap();
                assert_eq!(pongs.recv(), Ok(item));
            };
            let echoing = thread::spawn(move || micros_a_trip(core, echo));
            let asking = thread::spawn(move || micros_a_trip(core, ask));
            echoing.join().unwrap().max(asking.join().unwrap())
        });
    });
}

/// Asserts that `$micros`, with `$channel` for a constructor, is far under the 4000 µs that a wait
/// takes if it gives its core away. On a machine so crowded that std is slow too, it need only keep up.
macro_rules! assert_prompt {
    (|$channel:ident| $micros:expr) => {
        watchdog(|| {
            assert_under(1500.0, || {
                let $channel = channel::<u8>;
                let ours = $micros;
                let $channel = sync_channel::<u8>;
                ours - 2.0 * $micros
            });
        })
    };
}

#[test]
fn a_request_is_answered_promptly_on_busy_cores() {
    assert_prompt!(|channel| {
        let ((ask, requests), (answer, answers)) = (channel(1), channel(1));
        let server = move || {
            for request in requests {
                compute(Duration::from_micros(20));
                answer.send(request).unwrap();
            }
        };
        let client = move || {
            median_micros(|| {
                ask.send(7).unwrap();
                assert_eq!(answers.recv(), Ok(7));
            })
        };
        on_busy_cores(client, server)
    });
}

#[test]
fn a_short_timeout_is_kept_on_busy_cores() {
    assert_prompt!(|channel| {
        let (_sender, receiver) = channel(1);
        let wait = move || assert!(receiver.recv_timeout(Duration::from_micros(100)).is_err());
        on_busy_cores(|| median_micros(wait), || ())
    });
}
