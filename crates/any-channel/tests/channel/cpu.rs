//! What waiting costs, on idle cores and on busy ones.

use std::time::{Duration, Instant};

use ringway_any_channel::{Receiver, Select, after, never, select, tick};

use crate::clock::{assert_under, cpu_time};
use crate::kinds::Kind;
use crate::scenes;
use crate::support::LONG;

tests!(all:
    an_idle_wait_sleeps,
    ends_pinned_to_one_core_hand_it_over,
    a_request_is_answered_promptly_on_busy_cores,
    a_short_timeout_is_kept_on_busy_cores,
);
tests!(once: a_tick_keeps_its_beat_for_a_receiver_that_waits);

const IDLE: Duration = Duration::from_millis(50);

fn an_idle_wait_sleeps(kind: Kind) {
    // One of five runs has to be cheap: a coarse clock may charge a whole tick to a run.
    let sleeps = |wait: &mut dyn FnMut()| assert!((0..5).any(|_| cpu_time(&mut *wait) < IDLE / 20));
    let (_sender, receiver) = kind.open::<u8>();
    let mut select = Select::new();
    select.recv(&receiver);
    sleeps(&mut || assert!(receiver.recv_timeout(IDLE).is_err()));
    sleeps(&mut || assert!(select.ready_timeout(IDLE).is_err()));
    sleeps(&mut || {
        select! {
            recv(receiver) -> _ => unreachable!(),
            recv(never::<u8>()) -> _ => unreachable!(),
            recv(after(IDLE)) -> _ => {}
        }
    });
}

/// The two ends of a channel, which are used through `select!` if `selects`.
fn calls(kind: Kind, selects: bool) -> scenes::Calls {
    let (sender, receiver) = kind.open();
    let send = move || match selects {
        true => select! { send(sender, ()) -> sent => sent.unwrap() },
        false => sender.send(()).unwrap(),
    };
    let receive = move |timeout| match selects {
        true => select! { recv(receiver) -> got => got.is_ok(), default(timeout) => false },
        false => receiver.recv_timeout(timeout).is_ok(),
    };
    (Box::new(send), Box::new(receive))
}

fn ends_pinned_to_one_core_hand_it_over(kind: Kind) {
    // Under an emulator a rendezvous takes over 300 µs for its own work.
    let most_micros = if kind == Kind::Rendezvous { 600.0 } else { 300.0 };
    for selects in [false, true] {
        scenes::assert_one_core_is_handed_over(most_micros, || calls(kind, selects));
    }
}

fn a_request_is_answered_promptly_on_busy_cores(kind: Kind) {
    for selects in [false, true] {
        scenes::assert_prompt(scenes::request_micros, || calls(kind, selects));
    }
}

fn a_short_timeout_is_kept_on_busy_cores(kind: Kind) {
    for selects in [false, true] {
        scenes::assert_prompt(scenes::timeout_micros, || calls(kind, selects));
    }
}

/// A thread wakes some 50 µs late, and that must not be added to each period.
fn a_tick_keeps_its_beat_for_a_receiver_that_waits() {
    type Receive = fn(&Receiver<Instant>) -> Instant;
    let receives: [(u32, Receive); 4] = [
        (100, |clock| clock.recv().unwrap()),
        (100, |clock| clock.recv_timeout(LONG).unwrap()),
        (100, |clock| select! { recv(clock) -> due => due, recv(never()) -> due => due }.unwrap()),
        // The channel cannot tell that this one has waited, and allows it half a period.
        (1000, |clock| {
            let mut select = Select::new();
            select.recv(clock);
            select.ready();
            clock.try_recv().unwrap()
        }),
    ];
    for (micros, receive) in receives {
        assert_under(f64::from(micros + 1), || {
            let clock = tick(Duration::from_micros(micros.into()));
            let ticks = [(); 42].map(|()| receive(&clock));
            let mut gaps = Vec::from_iter(ticks.windows(2).map(|pair| pair[1] - pair[0]));
            gaps.sort_unstable();
            gaps[gaps.len() / 2].as_secs_f64() * 1e6
        });
    }
}
