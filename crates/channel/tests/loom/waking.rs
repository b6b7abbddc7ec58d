//! No wake is lost: not to a race, a timeout or a cancellation.

use std::time::Duration;

use loom::future::block_on;
use ringway_testkit::scripts;

use crate::race::explore;
use crate::support::Task;
use crate::tokens::{Receiver, Sender, channel};

scripts!(
    spsc: SpscChannel, mpsc: BoundedMpscChannel, unbounded: UnboundedMpscChannel,
    mpmc: MpmcChannel; {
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
/// The preemptions of a costly model that mirrors another: a sender waits as a receiver does, and a
/// timeout leaves the line as a cancellation does.
const MIRRORED: usize = 1;

#[test]
fn a_batch_wakes_two_receivers() {
    explore(2, |race| {
        let (sender, receiver) = channel(0, 2);
        let mut send = || assert_eq!(sender.send_batch(&mut [(), ()].into()), Ok(2));
        race.run([&mut send, &mut || receiver.recv().unwrap(), &mut || receiver.recv().unwrap()]);
    });
}

#[test]
fn a_batch_wakes_two_senders() {
    explore(MIRRORED, |race| {
        let (sender, receiver) = channel(2, 2);
        let mut receive = || assert_eq!(receiver.recv_batch(&mut Vec::new(), 2), Ok(2));
        race.run([&mut receive, &mut || sender.send(()).unwrap(), &mut || {
            sender.send(()).unwrap()
        }]);
    });
}

/// One token is sent. A hasty receiver gives up, or puts the token back; a patient one must get it.
fn with_a_hasty_receiver(preemptions: usize, receives: fn(&Receiver) -> bool) {
    explore(preemptions, move |race| {
        let (sender, receiver) = channel(0, 1);
        let mut haste = || assert!(!receives(&receiver) || sender.try_send(()).is_ok());
        race.run([&mut || sender.send(()).unwrap(), &mut haste, &mut || receiver.recv().unwrap()]);
    });
}

/// One slot is freed. A hasty sender gives up, or frees it again; a patient one must get it.
fn with_a_hasty_sender(sends: fn(&Sender) -> bool) {
    explore(MIRRORED, move |race| {
        let (sender, receiver) = channel(1, 1);
        let mut haste = || assert!(!sends(&sender) || receiver.try_recv().is_ok());
        race.run([&mut || receiver.recv().unwrap(), &mut haste, &mut || sender.send(()).unwrap()]);
    });
}

#[test]
fn a_receiver_that_times_out_passes_its_wake_on() {
    with_a_hasty_receiver(MIRRORED, |hasty| hasty.recv_timeout(LONG).is_ok());
}

#[test]
fn a_cancelled_receive_passes_its_wake_on() {
    with_a_hasty_receiver(2, |hasty| Task::new().poll(&mut hasty.recv_async()).is_ready());
}

#[test]
fn a_sender_that_times_out_passes_its_wake_on() {
    with_a_hasty_sender(|hasty| hasty.send_timeout((), LONG).is_ok());
}

#[test]
fn a_cancelled_send_passes_its_wake_on() {
    with_a_hasty_sender(|hasty| Task::new().poll(&mut hasty.send_async(())).is_ready());
}

#[test]
fn tasks_wake_each_other() {
    explore(2, |race| {
        let (mut sender, mut receiver) = ringway_spsc::channel::bounded(1);
        let send = || (1..=2).for_each(|item| block_on(sender.send_async(item)).unwrap());
        let receive = || [(); 2].map(|()| block_on(receiver.recv_async()));
        assert_eq!(race.both(send, receive).1, [Ok(1), Ok(2)]);
    });
}
