//! What this channel promises besides tokio's documentation.

use std::sync::Arc;
use std::task::{Context, Waker};

use ringway_testkit::heap::Meter;
use ringway_testkit::suite::memory::IDLE_BYTES;
use ringway_testkit::suite::scaled;
use ringway_tokio_mpsc::{Receiver, Sender, channel};

use crate::support::{Task, now, waiting};

static_assertions::const_assert!(size_of::<Sender<u8>>() <= 3 * size_of::<usize>());
static_assertions::const_assert!(size_of::<Receiver<u8>>() <= 3 * size_of::<usize>());

#[test]
fn a_future_that_is_not_polled_cannot_hang_a_new_send() {
    let (sender, mut receiver) = channel(1);
    sender.try_send(0).unwrap();
    let (mut send, mut reserve) = (waiting(sender.send(9)), waiting(sender.reserve_many(1)));
    for item in 0..10 {
        assert_eq!(receiver.try_recv(), Ok(item));
        now(sender.send(item + 1)).unwrap();
        assert!(send.poll().is_pending() && reserve.poll().is_pending());
    }
}

/// A busy task takes room back as soon as it has made it. The waiter runs between that task's turns.
#[test]
fn a_waiter_is_overtaken_only_a_few_times() {
    for (wanted, batch) in [(1, 1), (1, 4), (4, 1), (3, 4)] {
        let (sender, mut receiver) = channel(4);
        let fill = async |count| {
            sender.reserve_many(count).await.unwrap().for_each(|permit| permit.send(()));
        };
        now(fill(4));
        let (mut waiter, mut refill) = (waiting(fill(wanted)), Box::pin(fill(batch)));
        let is_served = (0..10).any(|_| {
            now(receiver.recv_many(&mut Vec::new(), batch));
            if refill.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_ready() {
                refill.set(fill(batch));
            }
            waiter.alarm.is_woken() && waiter.poll().is_ready()
        });
        assert!(is_served, "{wanted} beside batches of {batch}");
    }
}

/// Room comes back one unit at a time, so each pays off the reservation and none is ever free.
#[test]
fn a_loop_of_reservations_does_not_starve_a_send() {
    let (sender, mut receiver) = channel(16);
    let mut filling = waiting(async {
        while let Ok(permits) = sender.reserve_many(4).await {
            permits.for_each(|permit| permit.send(false));
        }
    });
    let mut single = waiting(sender.send(true));
    let is_served = (0..60).any(|_| {
        receiver.try_recv().unwrap();
        assert!(!filling.alarm.is_woken() || filling.poll().is_pending());
        single.alarm.is_woken() && single.poll().is_ready()
    });
    assert!(is_served);
}

#[test]
fn memory_follows_use_whatever_the_capacity() {
    let meter = Meter::start();
    let (sender, mut receiver) = channel(1 << 28);
    let _permits = sender.try_reserve_many(1 << 20).unwrap();
    assert!(meter.bytes() <= 2048, "a new channel takes {} bytes", meter.bytes());
    (0..scaled(5000)).for_each(|item| sender.try_send(item).unwrap());
    while receiver.try_recv().is_ok() {}
    assert!(meter.bytes() <= IDLE_BYTES, "a drained channel takes {} bytes", meter.bytes());
}

#[test]
fn no_waker_outlives_its_wait() {
    fn leaves_nothing<R>(task: Task<'_, R>) {
        let alarm = task.alarm.clone();
        drop(task);
        assert_eq!(Arc::strong_count(&alarm), 1);
    }

    let (sender, mut receiver) = channel::<u8>(2);
    let _permit = sender.try_reserve().unwrap();
    leaves_nothing(waiting(sender.reserve_many(2)));
    let _permit = sender.try_reserve().unwrap();
    leaves_nothing(waiting(sender.reserve()));
    leaves_nothing(waiting(sender.send(1)));
    leaves_nothing(waiting(sender.closed()));
    leaves_nothing(waiting(receiver.recv()));
    leaves_nothing(waiting(receiver.recv_many(&mut Vec::new(), 1)));
}

#[test]
fn a_forgotten_permit_holds_the_end_up_no_longer_than_its_sender() {
    for closes_first in [false, true] {
        let (sender, mut receiver) = channel::<u8>(1);
        std::mem::forget(sender.try_reserve().unwrap());
        if closes_first {
            receiver.close();
        }
        let end = waiting(receiver.recv());
        drop(sender);
        assert_eq!(end.finish(), None);
    }
}
