//! A waiter that is overtaken keeps its place, and a call that steps aside for it is never held up.

use std::task::Poll::{Pending, Ready};

use crate::race::explore;
use crate::support::Task;
use crate::tokens::{Receiver, RecvFuture, Sender, channel};

/// A pending receive that has been woken in vain.
fn starving<'a>(sender: &Sender, receiver: &'a Receiver, task: &Task) -> RecvFuture<'a> {
    let future = task.pending(receiver.recv_async());
    assert_eq!((sender.send(()), receiver.try_recv()), (Ok(()), Ok(())));
    assert!(task.take_wake());
    task.pending(future)
}

#[test]
fn a_newcomer_gets_the_item_whether_the_starving_waiter_leaves_or_idles() {
    for leaves in [false, true] {
        explore(3, move |race| {
            let ((sender, receiver), [old, new]) = (channel(0, 1), [Task::new(), Task::new()]);
            let mut first = Some(starving(&sender, &receiver, &old));
            let mut second = receiver.recv_async();
            sender.send(()).unwrap();
            let ((), last) =
                race.both(|| drop(first.take_if(|_| leaves)), || new.poll(&mut second));
            assert_eq!(new.finish(&mut second, last), Ok(()));
        });
    }
}

#[test]
fn a_newcomer_that_steps_aside_gets_the_next_item() {
    explore(3, |race| {
        let ((sender, receiver), [old, new]) = (channel(0, 2), [Task::new(), Task::new()]);
        let (mut first, mut second) = (starving(&sender, &receiver, &old), receiver.recv_async());
        (0..2).for_each(|_| sender.send(()).unwrap());
        let (served, last) = race.both(|| old.poll(&mut first), || new.poll(&mut second));
        assert_eq!((served, new.finish(&mut second, last)), (Ready(Ok(())), Ok(())));
    });
}

/// It comes back to the slot or, if a newcomer has that, to the list.
#[test]
fn a_waiter_that_finds_itself_overtaken_is_woken_again_and_first() {
    for has_rival in [false, true] {
        explore(3, move |race| {
            let ((sender, receiver), [task, rival]) = (channel(0, 2), [Task::new(), Task::new()]);
            let mut future = task.pending(receiver.recv_async());
            assert_eq!((sender.send(()), receiver.try_recv()), (Ok(()), Ok(())));
            assert!(task.take_wake());
            let _behind = has_rival.then(|| rival.pending(receiver.recv_async()));
            let ((), last) = race.both(|| sender.send(()).unwrap(), || task.poll(&mut future));
            assert_eq!(task.finish(&mut future, last), Ok(()));
        });
    }
}

#[test]
fn two_that_come_back_at_once_keep_their_order() {
    explore(3, |race| {
        let ((sender, receiver), tasks) = (channel(0, 2), [Task::new(), Task::new()]);
        let [first, second] = tasks.each_ref().map(|task| task.pending(receiver.recv_async()));
        assert_eq!(sender.send_batch(&mut [(), ()].into()), Ok(2));
        assert!(receiver.try_iter().count() == 2 && tasks.iter().all(Task::take_wake));
        let (mut first, _second) =
            race.both(|| tasks[0].pending(first), || tasks[1].pending(second));
        sender.send(()).unwrap();
        assert!(!tasks[1].take_wake());
        assert_eq!(tasks[0].finish(&mut first, Pending), Ok(()));
    });
}
