//! Polls and timed calls return beside a thread that is frozen at any step of its call.
//!
//! The frozen thread is the only waiter of its side, so it never holds the lock of a list of waiters.

use std::sync::Arc;
use std::task::Poll::{Pending, Ready};
use std::task::{Context, Waker};
use std::time::{Duration, Instant};

use futures_util::{FutureExt, SinkExt};
use ringway_testkit::watchdog;

use super::{Receiver, Sender, channel};
use crate::interrupt::{at_each_step, interrupt};
use crate::support::{Flag, pending, poll_with, ready};

const TIMEOUT: Duration = Duration::from_micros(300);

/// A receive that may give up.
type Attempt = fn(&mut Receiver<u8>) -> Option<u8>;

/// Each sends a 7.
const SENDS: [fn(&Sender<u8>); 2] = [
    |sender| sender.send(7).unwrap(),
    |sender| assert_eq!(sender.send_batch(&mut [7].into()), Ok(1)),
];

/// Each receives a 7.
const RECEIVES: [fn(&Receiver<u8>); 2] = [
    |receiver| assert_eq!(receiver.recv(), Ok(7)),
    |receiver| assert_eq!(receiver.recv_batch(&mut Vec::new(), 1), Ok(1)),
];

fn holding_a_seven() -> (Sender<u8>, Receiver<u8>) {
    let (sender, receiver) = channel(1);
    sender.send(7).unwrap();
    (sender, receiver)
}

#[test]
fn each_receive_returns_beside_a_frozen_sender() {
    let receives: [Attempt; 3] = [
        |receiver| receiver.recv_async().now_or_never().map(Result::unwrap),
        |receiver| {
            let mut items = Vec::new();
            receiver.recv_batch_async(&mut items, 2).now_or_never().and_then(|_| items.pop())
        },
        |receiver| {
            let deadline = Instant::now() + TIMEOUT;
            let item = receiver.recv_deadline(deadline).ok();
            assert!(item.is_some() || Instant::now() >= deadline);
            item
        },
    ];
    watchdog(|| {
        for (send, receive) in SENDS.into_iter().flat_map(|send| receives.map(|r| (send, r))) {
            at_each_step(|step| {
                let (sender, mut receiver) = channel(1);
                let other = move || (receive(&mut receiver), receiver);
                let ((), (item, receiver)) = interrupt(step, || send(&sender), other)?;
                assert!(item.into_iter().chain(receiver.try_iter()).eq([7]), "step {step}");
                Some(())
            });
        }
    });
}

#[test]
fn a_poll_beside_a_frozen_sender_is_ready_or_is_woken() {
    watchdog(|| {
        for (send, has_waited) in SENDS.into_iter().flat_map(|send| [(send, false), (send, true)]) {
            at_each_step(|step| {
                let ((sender, mut receiver), flag) = (channel(1), Arc::<Flag>::default());
                if has_waited {
                    assert_eq!(poll_with(|context| receiver.poll_recv(context)), Pending);
                }
                let waker = Waker::from(flag.clone());
                let other =
                    move || (receiver.poll_recv(&mut Context::from_waker(&waker)), receiver);
                let ((), (answer, receiver)) = interrupt(step, || send(&sender), other)?;
                let is_woken = flag.is_woken() && receiver.try_recv() == Ok(7);
                assert!(answer == Ready(Ok(7)) || is_woken, "step {step}");
                Some(())
            });
        }
    });
}

/// The frozen sender's own wake may go to another receiver.
#[test]
fn a_poll_that_an_unfinished_send_holds_up_wakes_itself() {
    watchdog(|| {
        at_each_step(|step| {
            let (sender, mut receiver) = channel(1);
            let other = move || {
                let flag = Arc::<Flag>::default();
                let answer = receiver.poll_recv(&mut Context::from_waker(&flag.clone().into()));
                let is_held = answer.is_pending() && !receiver.is_empty();
                assert_eq!(flag.is_woken(), is_held, "step {step}");
                receiver
            };
            interrupt(step, || sender.send(7).unwrap(), other).map(drop)
        });
    });
}

#[test]
fn each_send_returns_beside_a_frozen_receiver() {
    let sends: [fn(&mut Sender<u8>) -> bool; 3] = [
        |sender| sender.send_async(8).now_or_never().is_some(),
        |sender| sender.send_batch_async(&mut [8].into()).now_or_never().is_some(),
        |sender| sender.send_timeout(8, TIMEOUT).is_ok(),
    ];
    watchdog(|| {
        for (receive, send) in RECEIVES.into_iter().flat_map(|r| sends.map(|send| (r, send))) {
            at_each_step(|step| {
                let (mut sender, receiver) = holding_a_seven();
                let other = move || send(&mut sender);
                let ((), is_sent) = interrupt(step, || receive(&receiver), other)?;
                assert!(receiver.into_iter().eq(is_sent.then_some(8)), "step {step}");
                Some(())
            });
        }
    });
}

#[test]
fn a_poll_beside_a_frozen_receiver_is_ready_or_is_woken() {
    watchdog(|| {
        for receive in RECEIVES {
            at_each_step(|step| {
                let ((sender, receiver), flag) = (holding_a_seven(), Arc::<Flag>::default());
                let (mut sink, waker) = (sender.into_sink(), Waker::from(flag.clone()));
                let other =
                    move || (sink.send(8).poll_unpin(&mut Context::from_waker(&waker)), sink);
                let ((), (answer, mut sink)) = interrupt(step, || receive(&receiver), other)?;
                assert!(answer.is_ready() || flag.is_woken(), "step {step}");
                assert_eq!((ready(sink.flush()), receiver.try_recv()), (Ok(()), Ok(8)));
                Some(())
            });
        }
    });
}

#[test]
fn a_send_returns_beside_a_receiver_frozen_as_it_waits_or_leaves() {
    let waits: [Attempt; 2] = [
        |receiver| receiver.recv_timeout(Duration::ZERO).ok(),
        |receiver| receiver.recv_async().now_or_never().map(Result::unwrap),
    ];
    watchdog(|| {
        for wait in waits {
            at_each_step(|step| {
                let (mut sender, mut receiver) = channel(1);
                let other = move || ready(sender.send_async(7)).unwrap();
                let (item, ()) = interrupt(step, || wait(&mut receiver), other)?;
                assert!(item.into_iter().chain(receiver).eq([7]), "step {step}");
                Some(())
            });
        }
    });
}

#[test]
fn a_poll_beside_a_frozen_close_fails_or_is_woken() {
    watchdog(|| {
        at_each_step(|step| {
            let ((sender, mut receiver), flag) = (channel::<u8>(1), Arc::<Flag>::default());
            drop(pending(receiver.recv_async()));
            let waker = Waker::from(flag.clone());
            let other = move || (receiver.poll_recv(&mut Context::from_waker(&waker)), receiver);
            let ((), (answer, _receiver)) = interrupt(step, || sender.close(), other)?;
            assert!(matches!(answer, Ready(Err(_))) || flag.is_woken(), "step {step}");
            Some(())
        });
    });
}
