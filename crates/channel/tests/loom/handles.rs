//! Handles coming and going, and the last of them freeing the channel.

use std::sync::mpsc::{RecvError, TryRecvError};
use std::task::Poll::Pending;

use ringway_primitives::sync::Access;

use crate::race::{explore, once};
use crate::support::Task;
use crate::tokens::channel;

#[test]
fn items_come_before_disconnection() {
    explore(2, |race| {
        let (sender, receiver) = channel(0, 1);
        let idle = sender.clone();
        race.run([
            &mut once(move || sender.send(()).unwrap()),
            &mut once(|| drop(idle)),
            &mut || assert_ne!(receiver.try_recv(), Err(TryRecvError::Disconnected)),
        ]);
    });
}

#[test]
fn the_last_sender_speaks_for_what_the_others_did() {
    explore(2, |race| {
        let ((sender, receiver), memory) = (channel(0, 1), Access::new());
        let other = sender.clone();
        let write_and_go = || {
            memory.write();
            drop(other);
        };
        let go_and_read = || {
            drop(sender);
            if receiver.is_disconnected() {
                memory.read();
            }
        };
        race.both(write_and_go, go_and_read);
        assert!(receiver.is_disconnected());
    });
}

#[test]
fn the_last_sender_wakes_every_receiver() {
    explore(3, |race| {
        let ((sender, receiver), task) = (channel(0, 1), Task::new());
        let mut future = task.pending(receiver.recv_async());
        assert_eq!(race.both(|| drop(sender), || receiver.recv()).1, Err(RecvError));
        assert_eq!(task.finish(&mut future, Pending), Err(RecvError));
    });
}

#[test]
fn one_of_two_closers_wakes_the_receiver() {
    explore(3, |race| {
        let ((sender, receiver), task) = (channel(0, 1), Task::new());
        let mut future = task.pending(receiver.recv_async());
        race.both(|| sender.close(), || receiver.close());
        assert_eq!(task.finish(&mut future, Pending), Err(RecvError));
    });
}

#[test]
fn closing_ends_the_wait_for_it() {
    explore(3, |race| {
        let ((sender, receiver), task) = (channel(0, 1), Task::new());
        let mut future = sender.closed();
        let ((), last) = race.both(|| receiver.close(), || task.poll(&mut future));
        task.finish(&mut future, last);
    });
}

#[test]
fn the_last_of_two_receivers_empties_the_channel() {
    explore(3, |race| {
        let (sender, receiver) = channel(1, 1);
        let other = receiver.clone();
        race.both(|| drop(receiver), || drop(other));
        assert!(sender.is_disconnected() && sender.is_empty());
    });
}

#[test]
fn an_upgrade_that_races_with_the_last_drop_fails_or_keeps_the_channel_open() {
    explore(3, |race| {
        let (sender, receiver) = channel(0, 1);
        let weak = sender.downgrade();
        let (upgraded, ()) = race.both(|| weak.upgrade(), || drop(sender));
        assert_eq!(receiver.is_disconnected(), upgraded.is_none());
        drop(upgraded);
        assert!(receiver.is_disconnected() && weak.upgrade().is_none());
    });
}

/// Loom fails the model if the free is not ordered after the other owner's last use.
#[test]
fn the_last_owner_frees_the_channel_after_every_use() {
    explore(3, |race| {
        let weak = channel(0, 1).0.downgrade();
        let other = weak.clone();
        race.both(move || assert!(weak.upgrade().is_none()), || drop(other));
    });
    explore(3, |race| {
        let (sender, receiver) = channel(1, 1);
        race.both(|| drop(sender), move || assert_eq!(receiver.recv(), Ok(())));
    });
}
