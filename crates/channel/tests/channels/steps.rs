//! Closing, forced at each atomic step of another call.

use ringway_channel::common::TryRecvError;
use ringway_testkit::watchdog;

use super::channel;
use crate::interrupt::{at_each_step, interrupt};

#[test]
fn the_last_item_comes_before_disconnection_at_every_step() {
    watchdog(|| {
        at_each_step(|step| {
            let (sender, receiver) = channel(1);
            let send_and_leave = move || sender.send(7).unwrap();
            let (answer, ()) = interrupt(step, || receiver.try_recv(), send_and_leave)?;
            assert_ne!(answer, Err(TryRecvError::Disconnected), "step {step}");
            assert!(answer.into_iter().chain(receiver).eq([7]), "step {step}");
            Some(())
        });
    });
}

#[test]
fn a_send_is_delivered_or_refused_whichever_step_the_channel_is_closed_at() {
    watchdog(|| {
        at_each_step(|step| {
            let (sender, receiver) = channel(1);
            let close = move || {
                receiver.close();
                receiver
            };
            let (sent, receiver) = interrupt(step, || sender.send(7), close)?;
            let refused = sent.err().map(|error| error.0);
            assert!(refused.into_iter().chain(receiver).eq([7]), "step {step}");
            Some(())
        });
    });
}
