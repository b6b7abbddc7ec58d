//! The disconnection race, forced at each atomic step of a receive.

use std::cell::Cell;

use ringway_channel::common::TryRecvError;
use ringway_primitives::sync::steps::set_hook;
use ringway_testkit::watchdog;

use super::{Sender, channel};

thread_local! {
    static SENDER: Cell<Option<Sender<u8>>> = const { Cell::new(None) };
    static STEPS_LEFT: Cell<usize> = const { Cell::new(0) };
}

fn send_and_leave_when_due() {
    match STEPS_LEFT.get() {
        0 => {
            set_hook(None);
            SENDER.take().unwrap().send(7).unwrap();
        }
        left => STEPS_LEFT.set(left - 1),
    }
}

#[test]
fn the_last_item_comes_before_disconnection_at_every_step() {
    watchdog(|| {
        for step in 0.. {
            let (sender, receiver) = channel(1);
            SENDER.set(Some(sender));
            STEPS_LEFT.set(step);
            set_hook(Some(send_and_leave_when_due));
            let answer = receiver.try_recv();
            set_hook(None);
            if SENDER.take().is_some() {
                assert!(step >= 2, "a receive looks at the queue and at the flags");
                break;
            }
            assert_ne!(answer, Err(TryRecvError::Disconnected), "step {step}");
            assert!(answer.into_iter().chain(receiver).eq([7]), "step {step}");
        }
    });
}
