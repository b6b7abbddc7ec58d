//! The slot: arming it, and taking its waker out to wake, replace or drop it.

use std::task::Poll::Pending;

use crate::race::explore;
use crate::support::Task;
use crate::tokens::channel;

#[test]
fn a_send_wakes_a_waiter_that_is_arming() {
    explore(3, |race| {
        let ((sender, receiver), task) = (channel(0, 1), Task::new());
        let mut future = receiver.recv_async();
        let (_, last) = race.both(|| sender.send(()).unwrap(), || task.poll(&mut future));
        assert_eq!(task.finish(&mut future, last), Ok(()));
    });
}

#[test]
fn a_send_wakes_a_waiter_that_is_polled_again_with_its_waker_or_another() {
    for waiter in 0..2 {
        explore(3, move |race| {
            let ((sender, receiver), tasks) = (channel(0, 1), [Task::new(), Task::new()]);
            let (mut future, task) = (tasks[0].pending(receiver.recv_async()), &tasks[waiter]);
            let (_, last) = race.both(|| sender.send(()).unwrap(), || task.poll(&mut future));
            assert_eq!(task.finish(&mut future, last), Ok(()));
        });
    }
}

#[test]
fn a_wake_and_a_cancellation_take_the_waker_once() {
    explore(3, |race| {
        let ((sender, receiver), task) = (channel(0, 1), Task::new());
        let future = task.pending(receiver.recv_async());
        race.both(|| sender.send(()).unwrap(), || drop(future));
        assert_eq!((receiver.try_recv(), task.wakers_held()), (Ok(()), 0));
    });
}

/// The wake has read the first waker, and must not take the second for it.
#[test]
fn a_waiter_that_follows_a_wake_under_way_is_woken_in_its_turn() {
    for waiter in 0..2 {
        explore(2, move |race| {
            let ((sender, receiver), tasks) = (channel(0, 2), [Task::new(), Task::new()]);
            let mut first = tasks[0].pending(receiver.recv_async());
            let (mut second, task) = (receiver.recv_async(), &tasks[waiter]);
            let send = || (0..2).for_each(|_| sender.send(()).unwrap());
            let poll = || (tasks[0].poll(&mut first), task.poll(&mut second));
            let ((), (early, last)) = race.both(send, poll);
            assert!(early.is_ready() || tasks[0].poll(&mut first).is_ready());
            assert_eq!(task.finish(&mut second, last), Ok(()));
        });
    }
}

#[test]
fn two_waiters_that_race_for_the_slot_are_both_woken() {
    explore(3, |race| {
        let tasks = [Task::new(), Task::new()];
        let (sender, receiver) = channel(0, 2);
        let wait = |index: usize| tasks[index].pending(receiver.recv_async());
        let (first, second) = race.both(|| wait(0), || wait(1));
        assert_eq!(sender.send_batch(&mut [(), ()].into()), Ok(2));
        for (task, mut future) in tasks.iter().zip([first, second]) {
            assert_eq!(task.finish(&mut future, Pending), Ok(()));
        }
    });
}

#[test]
fn two_sends_wake_the_slot_and_the_list() {
    explore(3, |race| {
        let ((sender, receiver), tasks) = (channel(0, 2), [Task::new(), Task::new()]);
        let futures = tasks.each_ref().map(|task| task.pending(receiver.recv_async()));
        race.both(|| sender.send(()).unwrap(), || sender.send(()).unwrap());
        for (task, mut future) in tasks.iter().zip(futures) {
            assert_eq!(task.finish(&mut future, Pending), Ok(()));
        }
    });
}
