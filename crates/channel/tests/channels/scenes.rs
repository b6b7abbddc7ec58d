//! Waiting where cores are scarce, for any channel.

use std::sync::mpsc::sync_channel;
use std::thread;
use std::time::Duration;

use rustix::thread::sched_getcpu;

use crate::clock::{assert_under, compute, cpu_time, median_micros, on_busy_cores, pin_to};

/// A new channel of one slot: a send, and a receive that says whether an item came within a timeout.
pub type Calls = (Box<dyn Fn() + Send>, Box<dyn Fn(Duration) -> bool + Send>);

/// A timeout that is no deadline at all.
const NEVER: Duration = Duration::MAX;

/// An end that kept the core while it waited would burn a time slice, 750 µs or more, each trip.
pub fn assert_one_core_is_handed_over(most_micros: f64, open: impl Fn() -> Calls) {
    const TRIPS: u32 = 100;

    fn micros_a_trip(core: usize, trip: impl Fn()) -> f64 {
        pin_to(core);
        cpu_time(|| (0..TRIPS).for_each(|_| trip())).as_secs_f64() * 1e6 / f64::from(TRIPS)
    }

    assert_under(most_micros, || {
        let core = sched_getcpu();
        let ((ping, await_ping), (pong, await_pong)) = (open(), open());
        let echo = move || {
            assert!(await_ping(NEVER));
            pong();
        };
        let ask = move || {
            ping();
            assert!(await_pong(NEVER));
        };
        let echoing = thread::spawn(move || micros_a_trip(core, echo));
        let asking = thread::spawn(move || micros_a_trip(core, ask));
        echoing.join().unwrap().max(asking.join().unwrap())
    });
}

/// Asserts that `micros` is far under the 4000 µs that a wait takes if it gives its core away. On a
/// machine so crowded that std is slow too, it need only keep up.
pub fn assert_prompt(micros: fn(&dyn Fn() -> Calls) -> f64, open: impl Fn() -> Calls) {
    fn open_std() -> Calls {
        let (sender, receiver) = sync_channel(1);
        let receive = move |timeout| receiver.recv_timeout(timeout).is_ok();
        (Box::new(move || sender.send(()).unwrap()), Box::new(receive))
    }

    assert_under(1500.0, || micros(&open) - 2.0 * micros(&open_std));
}

/// The time of a request for 20 µs of work, on busy cores.
pub fn request_micros(open: &dyn Fn() -> Calls) -> f64 {
    let ((ask, await_request), (answer, await_answer)) = (open(), open());
    let server = move || {
        while await_request(NEVER) {
            compute(Duration::from_micros(20));
            answer();
        }
    };
    let client = move || {
        median_micros(|| {
            ask();
            assert!(await_answer(NEVER));
        })
    };
    on_busy_cores(client, server)
}

/// The time of a receive that times out after 100 µs, on busy cores.
pub fn timeout_micros(open: &dyn Fn() -> Calls) -> f64 {
    let (_send, receive) = open();
    let wait = move || assert!(!receive(Duration::from_micros(100)));
    on_busy_cores(|| median_micros(wait), || ())
}
