//! Receiving when two sends have returned behind one that is frozen at any step.

#![cfg(ringway_steps)]

use std::thread;
use std::time::{Duration, Instant};

use ringway_testkit::watchdog;

use super::channel;
use crate::interrupt::{at_each_step, interrupt};

const TIMEOUT: Duration = Duration::from_micros(300);

#[test]
fn a_timed_receive_keeps_its_deadline_and_loses_nothing() {
    watchdog(|| {
        at_each_step(|step| {
            let (sender, receiver) = channel(4);
            let rival = sender.clone();
            let other = move || {
                [2, 3].into_iter().for_each(|item| rival.send(item).unwrap());
                let start = Instant::now();
                let item = receiver.recv_timeout(TIMEOUT).ok();
                assert!(item.is_some() || start.elapsed() >= TIMEOUT, "step {step}");
                (item, receiver)
            };
            let ((), (item, receiver)) = interrupt(step, || sender.send(1).unwrap(), other)?;
            let items = Vec::from_iter(item.into_iter().chain(receiver.try_iter()));
            assert!(items == [1, 2, 3] || items == [2, 3, 1], "step {step}: {items:?}");
            Some(())
        });
    });
}

#[test]
fn try_recv_does_not_say_that_the_channel_is_empty() {
    watchdog(|| {
        at_each_step(|step| {
            let (sender, receiver) = channel(4);
            let rival = sender.clone();
            let other = move || {
                [2, 3].into_iter().for_each(|item| rival.send(item).unwrap());
                let receiving = thread::spawn(move || (receiver.try_recv(), receiver));
                thread::sleep(TIMEOUT);
                receiving
            };
            let ((), receiving) = interrupt(step, || sender.send(1).unwrap(), other)?;
            assert!(matches!(receiving.join().unwrap().0, Ok(1 | 2)), "step {step}");
            Some(())
        });
    });
}
