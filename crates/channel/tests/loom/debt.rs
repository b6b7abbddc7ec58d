//! A waiter that has been overtaken is owed the next item, and later calls queue behind it.

use std::task::Poll::{Pending, Ready};

use crate::race::explore;
use crate::support::Task;
use crate::tokens::{Receiver, RecvFuture, Sender, channel};

/// A pending receive that has been woken in vain.
fn owed<'a>(sender: &Sender, receiver: &'a Receiver, task: &Task) -> RecvFuture<'a> {
    let future = task.pending(receiver.recv_async());
    assert_eq!((sender.send(()), receiver.try_recv()), (Ok(()), Ok(())));
    assert!(task.take_wake());
    task.pending(future)
}

#[test]
fn a_newcomer_gets_what_a_cancelled_waiter_was_owed() {
    explore(2, |race| {
        let ((sender, receiver), [old, new]) = (channel(0, 1), [Task::new(), Task::new()]);
        let (first, mut second) = (owed(&sender, &receiver, &old), receiver.recv_async());
        sender.send(()).unwrap();
        let ((), last) = race.both(|| drop(first), || new.poll(&mut second));
        assert_eq!(new.finish(&mut second, last), Ok(()));
    });
}

/// The newcomer may see the one item that is left while the debt still stands.
#[test]
fn a_newcomer_gets_what_is_left_when_the_debt_is_paid() {
    explore(3, |race| {
        let ((sender, receiver), [old, new]) = (channel(0, 2), [Task::new(), Task::new()]);
        let (mut first, mut second) = (owed(&sender, &receiver, &old), receiver.recv_async());
        (0..2).for_each(|_| sender.send(()).unwrap());
        let (paid, last) = race.both(|| old.poll(&mut first), || new.poll(&mut second));
        assert_eq!((paid, new.finish(&mut second, last)), (Ready(Ok(())), Ok(())));
    });
}

#[test]
fn a_newcomer_that_is_held_back_is_woken_by_the_next_item() {
    explore(3, |race| {
        let ((sender, receiver), [old, new]) = (channel(0, 2), [Task::new(), Task::new()]);
        let (mut first, mut second) = (owed(&sender, &receiver, &old), receiver.recv_async());
        sender.send(()).unwrap();
        let ((), last) = race.both(|| sender.send(()).unwrap(), || new.poll(&mut second));
        assert_eq!(new.finish(&mut second, last), Ok(()));
        assert_eq!(old.finish(&mut first, Pending), Ok(()));
    });
}

#[test]
fn closing_holds_no_newcomer_back() {
    explore(3, |race| {
        let ((sender, receiver), [old, new]) = (channel(0, 1), [Task::new(), Task::new()]);
        let (_first, mut second) = (owed(&sender, &receiver, &old), receiver.recv_async());
        sender.send(()).unwrap();
        let ((), last) = race.both(|| sender.close(), || new.poll(&mut second));
        assert_eq!(new.finish(&mut second, last), Ok(()));
    });
}

/// The waiter runs up its debt while the next item arrives.
#[test]
fn a_waiter_that_finds_itself_overtaken_is_woken_again() {
    explore(3, |race| {
        let ((sender, receiver), task) = (channel(0, 1), Task::new());
        let mut future = task.pending(receiver.recv_async());
        assert_eq!((sender.send(()), receiver.try_recv()), (Ok(()), Ok(())));
        assert!(task.take_wake());
        let ((), last) = race.both(|| sender.send(()).unwrap(), || task.poll(&mut future));
        assert_eq!(task.finish(&mut future, last), Ok(()));
        sender.send(()).unwrap();
        assert_eq!(task.poll(&mut receiver.recv_async()), Ready(Ok(())));
    });
}
