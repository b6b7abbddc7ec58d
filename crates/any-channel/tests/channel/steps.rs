//! Calls made while another is frozen at each of its atomic steps.

use std::cell::Cell;
use std::task::{Poll, Waker};
use std::thread;
use std::time::Duration;

use ringway_any_channel::{Receiver, RecvError, select, select_biased};
use ringway_primitives::sync::steps::set_hook;

use crate::kinds::Kind;
use crate::support::poll;

tests!(queues:
    polls_and_timed_calls_get_past_a_frozen_sender,
    the_last_item_comes_before_the_error,
    a_default_does_not_run_while_some_arm_is_always_ready,
);

thread_local! {
    static STEPS_LEFT: Cell<usize> = const { Cell::new(0) };
    static MEANWHILE: Cell<Option<Box<dyn FnOnce() + Send>>> = const { Cell::new(None) };
}

/// Stops `call` at `step` for as long as `meanwhile` takes on another thread. Returns what `call`
/// does, unless it has no such step.
fn frozen_at<R>(
    step: usize,
    call: impl FnOnce() -> R,
    meanwhile: impl FnOnce() + Send + 'static,
) -> Option<R> {
    STEPS_LEFT.set(step);
    MEANWHILE.set(Some(Box::new(meanwhile)));
    set_hook(Some(|| match STEPS_LEFT.get() {
        0 => {
            set_hook(None);
            thread::spawn(MEANWHILE.take().unwrap()).join().unwrap();
        }
        left => STEPS_LEFT.set(left - 1),
    }));
    let outcome = call();
    set_hook(None);
    MEANWHILE.take().is_none().then_some(outcome)
}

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
        let is_frozen = |&step: &usize| {
            let ((sender, receiver), (report, early)) = (kind.open(), std::sync::mpsc::channel());
            let other = receiver.clone();
            let meanwhile = move || report.send(call(&other)).unwrap();
            let outcome = frozen_at(step, || sender.send(7).unwrap(), meanwhile);
            assert!(early.iter().flatten().chain(receiver.try_iter()).eq([7]), "step {step}");
            outcome.is_some()
        };
        assert!((0..).take_while(is_frozen).count() >= 3);
    }
}

fn the_last_item_comes_before_the_error(kind: Kind) {
    let is_frozen = |&step: &usize| {
        let (sender, receiver) = kind.open();
        let receive = || select! { recv(receiver) -> got => Some(got), default => None };
        let meanwhile = move || select! { send(sender, 7) -> sent => sent.unwrap() };
        let Some(answer) = frozen_at(step, receive, meanwhile) else { return false };
        assert_ne!(answer, Some(Err(RecvError)), "step {step}");
        assert!(answer.into_iter().flatten().chain(&receiver).eq([7]), "step {step}");
        true
    };
    assert!((0..).take_while(is_frozen).count() >= 3);
}

fn a_default_does_not_run_while_some_arm_is_always_ready(kind: Kind) {
    let is_frozen = |&step: &usize| {
        let [(fill, first), (filled, second)] = [kind.open(), kind.open()];
        filled.send(()).unwrap();
        let (fill, rival, _open) = (fill.clone(), second.clone(), fill);
        let finds_one = || select_biased! { recv(first) -> _ => true, recv(second) -> _ => true, default => false };
        let meanwhile = move || {
            fill.send(()).unwrap();
            _ = rival.recv_timeout(Duration::ZERO);
        };
        frozen_at(step, finds_one, meanwhile)
            .inspect(|&found| assert!(found, "step {step}"))
            .is_some()
    };
    assert!((0..).take_while(is_frozen).count() >= 3);
}
