//! What each queue owes its channel: closing that is ordered with the pushes, and no lost wake.

use std::collections::VecDeque;
use std::sync::mpsc::{RecvError, TryRecvError};

use ringway_channel::{End, Flavor, Receives, Sends};
use ringway_primitives::sync::Access;
use ringway_testkit::Ledger;

use super::PREEMPTIONS;
use crate::race::explore;
use crate::support::Task;

/// Moves `count` items through the channel. Under loom a block has two slots.
fn pass<F: Flavor<Item = usize>, S, R>(
    sender: &End<F, S, Sends>,
    receiver: &End<F, R, Receives>,
    count: usize,
) {
    (0..count)
        .for_each(|item| assert_eq!((sender.send(item), receiver.recv()), (Ok(()), Ok(item))));
}

/// Sends `batch` items, or one by itself, after `passed` have gone through.
fn race_with_close(passed: usize, batch: Option<usize>) {
    explore(if passed == 0 { PREEMPTIONS } else { 3 }, move |race| {
        let (sender, receiver) = channel!();
        pass(&sender, &receiver, passed);
        let send = || {
            let Some(batch) = batch else { return usize::from(sender.send(0).is_ok()) };
            let total = sender.capacity().unwrap_or(batch);
            let mut items = VecDeque::from_iter(0..total);
            sender.send_batch(&mut items).unwrap_or(total - items.len())
        };
        let close_and_drain = || {
            receiver.close();
            Vec::from_iter(receiver.try_iter())
        };
        let (accepted, items) = race.both(send, close_and_drain);
        assert_eq!(items, Vec::from_iter(0..accepted));
        assert_eq!(receiver.try_recv(), Err(TryRecvError::Disconnected));
    });
}

#[test]
fn the_first_send_races_with_close() {
    race_with_close(0, None);
}

#[test]
fn a_send_within_a_block_races_with_close() {
    race_with_close(1, None);
}

#[test]
fn a_send_into_a_new_block_races_with_close() {
    race_with_close(2, None);
}

#[test]
fn a_batch_across_blocks_races_with_close() {
    race_with_close(1, Some(2));
}

#[test]
fn a_send_that_races_with_the_receivers_drop_leaves_no_item_behind() {
    explore(PREEMPTIONS, |race| {
        let ((sender, receiver), ledger) = (channel!(), Ledger::new());
        let (sent, ()) = race.both(|| sender.send(ledger.item()), || drop(receiver));
        assert_eq!(ledger.alive(), usize::from(sent.is_err()));
        drop(sent);
        ledger.assert_all_dropped_once();
    });
}

#[test]
fn the_last_item_comes_before_disconnection() {
    explore(PREEMPTIONS, |race| {
        let (sender, receiver) = channel!();
        let (_, answer) = race.both(move || sender.send(7).unwrap(), || receiver.try_recv());
        assert_ne!(answer, Err(TryRecvError::Disconnected));
    });
}

#[test]
fn close_wakes_a_receiver() {
    for passed in 0..2 {
        explore(PREEMPTIONS, move |race| {
            let ((sender, mut receiver), task) = (channel!(), Task::new());
            pass(&sender, &receiver, passed);
            let mut future = receiver.recv_async();
            let ((), last) = race.both(|| sender.close(), || task.poll(&mut future));
            assert_eq!(task.finish(&mut future, last), Err(RecvError));
        });
    }
}

/// A poll that meets a push half done is held, and has to wake itself.
#[test]
fn a_poll_that_races_with_a_send_is_ready_or_is_woken() {
    for passed in 0..3 {
        explore(PREEMPTIONS, move |race| {
            let ((sender, mut receiver), task) = (channel!(), Task::new());
            pass(&sender, &receiver, passed);
            let mut future = receiver.recv_async();
            let ((), last) = race.both(|| sender.send(7).unwrap(), || task.poll(&mut future));
            assert_eq!(task.finish(&mut future, last), Ok(7));
        });
    }
}

#[test]
fn whoever_sees_the_channel_closed_sees_what_the_closer_did() {
    for by_receiving in [false, true] {
        explore(PREEMPTIONS, move |race| {
            let ((sender, receiver), memory) = (channel!(), Access::new());
            let close = || {
                memory.write();
                sender.close();
            };
            let watch = || {
                let is_closed = match by_receiving {
                    false => receiver.is_disconnected(),
                    true => receiver.try_recv() == Err::<u8, _>(TryRecvError::Disconnected),
                };
                if is_closed {
                    memory.read();
                }
            };
            race.both(close, watch);
            assert!(receiver.is_disconnected());
        });
    }
}
