//! Loom models of what the general channel adds to the typed ones. A lost wake shows as a deadlock.
//!
//! Here a waiting call does not spin first, a timed one runs out as soon as it would sleep, and a
//! selection tries its arms in the order written.

#![cfg(loom)]

mod biased;
mod closing;
mod handshake;
mod rendezvous;
mod ring;
mod timers;
mod unbounded;

use std::panic::{self, AssertUnwindSafe};
use std::pin::pin;
use std::sync::{Arc, Once};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use loom::thread;
use ringway_any_channel::{Receiver, SelectedOperation, Sender, select};
use ringway_testkit::model_bounded;

type Channel = (Sender<u8>, Receiver<u8>);

/// A timeout that only the model makes run out.
const LONG: Duration = Duration::from_secs(3600);

/// Explores the jobs on what `setup` makes, each on a thread of its own and once with each starting
/// first. Then `check` gets their results.
fn race<S: Send + Sync + 'static, R: Send + 'static, const N: usize>(
    setup: fn() -> S,
    jobs: [fn(&S) -> R; N],
    check: fn(&S, [R; N]),
) {
    race_within(if N == 2 { 3 } else { 2 }, setup, jobs, check);
}

/// The same, with fewer preemptions for jobs of many steps.
fn race_within<S: Send + Sync + 'static, R: Send + 'static, const N: usize>(
    preemptions: usize,
    setup: fn() -> S,
    jobs: [fn(&S) -> R; N],
    check: fn(&S, [R; N]),
) {
    for first in 0..N {
        model_bounded(preemptions, move || {
            let state = Arc::new(setup());
            let others: [_; N] = std::array::from_fn(|index| {
                let (state, job) = (state.clone(), jobs[index]);
                (index != first).then(|| thread::spawn(move || job(&state)))
            });
            let mut own = Some(jobs[first](&state));
            let join = |other: Option<thread::JoinHandle<R>>| match other {
                Some(other) => other.join().unwrap(),
                None => own.take().unwrap(),
            };
            check(&state, others.map(join));
        });
    }
}

/// Each of these returns the item that it has moved, if any.
fn send((sender, _): &Channel, item: u8) -> Option<u8> {
    sender.send(item).ok().map(|()| item)
}

fn select_send((sender, _): &Channel, item: u8) -> Option<u8> {
    select! { send(sender, item) -> sent => sent.ok().map(|()| item) }
}

fn receive((_, receiver): &Channel) -> Option<u8> {
    receiver.recv().ok()
}

fn select_receive((_, receiver): &Channel) -> Option<u8> {
    select! { recv(receiver) -> got => got.ok() }
}

/// Is chosen to send, and then has no message.
fn break_promise((sender, _): &Channel) -> Option<u8> {
    select! { send(sender, None?) -> _ => unreachable!() }
}

/// Polls once, and drops the future.
fn poll_once<F: Future>(future: F) -> Option<F::Output> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    }
}

/// Drops an operation, without printing the panic that this causes in each of the schedules.
fn abandon(operation: SelectedOperation<'_>) {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !info.to_string().contains("without being completed") {
                print(info);
            }
        }));
    });
    panic::catch_unwind(AssertUnwindSafe(|| drop(operation))).unwrap_err();
}
