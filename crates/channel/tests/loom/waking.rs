//! No wake is lost: not to a race, a timeout or a cancellation.

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use loom::future::block_on;
use ringway_testkit::scripts;

use crate::tokens::{Receiver, Sender, channel};
use crate::{Job, race};

scripts!(
    spsc: SpscChannel, mpsc: BoundedMpscChannel, unbounded: UnboundedMpscChannel,
    mpmc: MpmcChannel, msqueue: MsqueueChannel; {
    a_send_wakes_the_receiver {
        threads: &[&[Must(Send(1))], &[Must(Recv(1))]],
    }
    a_send_into_a_new_block_wakes_the_receiver {
        before: &[Push, Push, Pop, Pop],
        threads: &[&[Must(Send(1))], &[Must(Recv(1))]],
    }
    a_receive_wakes_the_sender {
        capacity: 1,
        before: &[Push],
        threads: &[&[Must(Send(1))], &[Must(Recv(1))]],
    }
    batches_wake_both_ways {
        threads: &[&[Must(Send(3))], &[Must(Recv(2)), Must(Recv(1))]],
        preemptions: 2,
    }
});

const LONG: Duration = Duration::from_secs(3600);

fn receiving(receiver: Receiver) -> Job {
    Box::new(move || receiver.recv().unwrap())
}

fn sending(sender: Sender) -> Job {
    Box::new(move || sender.send(()).unwrap())
}

/// Polls a future once and drops it. Returns whether it had finished.
fn finishes_at_once(future: impl Future) -> bool {
    matches!(pin!(future).poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(_))
}

#[test]
fn a_batch_wakes_two_receivers() {
    race(2, || {
        let (sender, receiver) = channel(0, 2);
        let send = move || assert_eq!(sender.send_batch(&mut [(), ()].into()), Ok(2));
        [Box::new(send), receiving(receiver.clone()), receiving(receiver)]
    });
}

#[test]
fn a_batch_wakes_two_senders() {
    race(2, || {
        let (sender, receiver) = channel(2, 2);
        let receive = move || assert_eq!(receiver.recv_batch(&mut Vec::new(), 2), Ok(2));
        [Box::new(receive), sending(sender.clone()), sending(sender)]
    });
}

/// One token is sent. A hasty receiver gives up, or puts the token back; a patient one must get it.
fn with_a_hasty_receiver(receives: fn(&Receiver) -> bool) -> [Job; 3] {
    let (sender, patient) = channel(0, 1);
    let (back, hasty) = (sender.clone(), patient.clone());
    let haste = move || assert!(!receives(&hasty) || back.try_send(()).is_ok());
    [sending(sender), Box::new(haste), receiving(patient)]
}

/// One slot is freed. A hasty sender gives up, or frees it again; a patient one must get it.
fn with_a_hasty_sender(sends: fn(&Sender) -> bool) -> [Job; 3] {
    let (patient, receiver) = channel(1, 1);
    let (hasty, back) = (patient.clone(), receiver.clone());
    let haste = move || assert!(!sends(&hasty) || back.try_recv().is_ok());
    [receiving(receiver), Box::new(haste), sending(patient)]
}

#[test]
fn a_receiver_that_times_out_passes_its_wake_on() {
    race(2, || with_a_hasty_receiver(|hasty| hasty.recv_timeout(LONG).is_ok()));
}

#[test]
fn a_cancelled_receive_passes_its_wake_on() {
    race(2, || with_a_hasty_receiver(|hasty| finishes_at_once(Receiver::recv_async(hasty))));
}

#[test]
fn a_sender_that_times_out_passes_its_wake_on() {
    race(2, || with_a_hasty_sender(|hasty| hasty.send_timeout((), LONG).is_ok()));
}

#[test]
fn a_cancelled_send_passes_its_wake_on() {
    race(2, || with_a_hasty_sender(|hasty| finishes_at_once(Sender::send_async(hasty, ()))));
}

#[test]
fn tasks_wake_each_other() {
    race(2, || {
        let (mut sender, mut receiver) = ringway_spsc::channel::bounded(1);
        [
            Box::new(move || (1..=2).for_each(|item| block_on(sender.send_async(item)).unwrap())),
            Box::new(move || {
                assert_eq!([(); 2].map(|()| block_on(receiver.recv_async())), [Ok(1), Ok(2)])
            }),
        ]
    });
}
