//! What waiting costs. It is read from the thread's own CPU clock, which other load does not move.

use std::thread;
use std::time::{Duration, Instant};

use ringway_testkit::watchdog;
use rustix::thread::{CpuSet, sched_getcpu, sched_setaffinity};
use rustix::time::{ClockId, clock_gettime};

use super::channel;

fn cpu_time(work: impl FnOnce()) -> Duration {
    let now = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap();
    let start = now();
    work();
    now() - start
}

/// Passes if one of five runs is under `limit`: a coarse clock may charge a whole tick to a run.
#[track_caller]
fn assert_under(limit: f64, mut measure: impl FnMut() -> f64) {
    let mut runs = Vec::new();
    while runs.len() < 5 {
        match measure() {
            run if run < limit => return,
            run => runs.push(run),
        }
    }
    panic!("none of {runs:?} is under {limit}");
}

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
        let mut cores = CpuSet::new();
        cores.set(core);
        sched_setaffinity(None, &cores).unwrap();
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
