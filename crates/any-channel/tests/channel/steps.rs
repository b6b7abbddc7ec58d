//! Calls made while another is frozen at each of its atomic steps.

use std::task::{Poll, Waker};
use std::thread;
use std::time::Duration;

use ringway_any_channel::{Receiver, RecvError, Select, bounded, select, select_biased};

use crate::interrupt::{at_each_step, interrupt};
use crate::kinds::Kind;
use crate::support::poll;

tests!(queues:
    polls_and_timed_calls_get_past_a_frozen_sender,
    the_last_item_comes_before_the_error,
    a_default_does_not_run_while_some_arm_is_always_ready,
    a_biased_selection_waits_for_a_frozen_sender_to_its_first_arm,
);

fn polls_and_timed_calls_get_past_a_frozen_sender(kind: Kind) {
    const MOMENT: Duration = Duration::from_micros(200);
    type Call = fn(&Receiver<u8>) -> Option<u8>;
    let calls: [Call; 3] = [
        |receiver| receiver.recv_timeout(MOMENT).ok(),
        |receiver| select! { recv(receiver) -> got => got.ok(), default(MOMENT) => None },
        |receiver| match poll(&mut Box::pin(receiver.recv_async()), Waker::noop().clone()) {
            Poll::Ready(got) => got.ok(),
            Poll::Pending => None,
        },
    ];
    for call in calls {
        at_each_step(|step| {
            let (sender, receiver) = kind.open();
            let other = receiver.clone();
            let ((), early) = interrupt(step, || sender.send(7).unwrap(), move || call(&other))?;
            assert!(early.into_iter().chain(receiver.try_iter()).eq([7]), "step {step}");
            Some(())
        });
    }
}

fn the_last_item_comes_before_the_error(kind: Kind) {
    at_each_step(|step| {
        let (sender, receiver) = kind.open();
        let receive = || select! { recv(receiver) -> got => Some(got), default => None };
        let meanwhile = move || select! { send(sender, 7) -> sent => sent.unwrap() };
        let (answer, ()) = interrupt(step, receive, meanwhile)?;
        assert_ne!(answer, Some(Err(RecvError)), "step {step}");
        assert!(answer.into_iter().flatten().chain(&receiver).eq([7]), "step {step}");
        Some(())
    });
}

fn a_default_does_not_run_while_some_arm_is_always_ready(kind: Kind) {
    at_each_step(|step| {
        let [(fill, first), (filled, second)] = [kind.open(), kind.open()];
        filled.send(()).unwrap();
        let (fill, rival, _open) = (fill.clone(), second.clone(), fill);
        let finds_one = || select_biased! { recv(first) -> _ => true, recv(second) -> _ => true, default => false };
        let meanwhile = move || {
            fill.send(()).unwrap();
            _ = rival.recv_timeout(Duration::ZERO);
        };
        interrupt(step, finds_one, meanwhile).map(|(found, ())| assert!(found, "step {step}"))
    });
}

/// Two later sends have returned, so the first arm has been ready since before the selection began.
fn a_biased_selection_waits_for_a_frozen_sender_to_its_first_arm(kind: Kind) {
    type TakesFirst = fn(&Receiver<u8>, &Receiver<u8>) -> bool;
    let selections: [TakesFirst; 4] = [
        |first, later| select_biased! { recv(first) -> _ => true, recv(later) -> _ => false },
        |first, later| select_biased! { recv(first) -> _ => true, recv(later) -> _ => false, default => false },
        |first, later| {
            let operation = biased([first, later]).select();
            let index = operation.index();
            operation.recv([first, later][index]).is_ok() && index == 0
        },
        |first, later| biased([first, later]).ready() == 0,
    ];
    for (which, takes_first) in selections.into_iter().enumerate() {
        at_each_step(|step| {
            let ((sender, first), (_, closed)) = (kind.with_room(4), bounded(1));
            let (rival, first, _open) = (sender.clone(), first.clone(), first);
            let meanwhile = move || {
                [2, 3].into_iter().for_each(|item| rival.send(item).unwrap());
                let selecting = thread::spawn(move || takes_first(&first, &closed));
                thread::sleep(Duration::from_millis(1));
                selecting
            };
            let ((), selecting) = interrupt(step, || sender.send(1).unwrap(), meanwhile)?;
            assert!(selecting.join().unwrap(), "selection {which}, step {step}");
            Some(())
        });
    }
}

fn biased(arms: [&Receiver<u8>; 2]) -> Select<'_> {
    let mut select = Select::new_biased();
    arms.into_iter().for_each(|arm| _ = select.recv(arm));
    select
}
