//! The line behind the slot: joining it, changing wakers in it, and leaving it.

use std::task::Poll::Pending;
use std::task::{Context, Waker};

use crate::race::{explore, once};
use crate::support::Task;
use crate::tokens::{Receiver, RecvFuture, channel};

/// A pending receive for each task. All stand in the line, and the slot is free.
fn listed<'a, const N: usize>(receiver: &'a Receiver, tasks: [&Task; N]) -> [RecvFuture<'a>; N] {
    let _in_the_slot = Task::new().pending(receiver.recv_async());
    tasks.map(|task| task.pending(receiver.recv_async()))
}

#[test]
fn a_send_wakes_a_waiter_that_is_joining() {
    explore(3, |race| {
        let ((sender, receiver), [ahead, task]) = (channel(0, 2), [Task::new(), Task::new()]);
        let (_ahead, mut future) = (ahead.pending(receiver.recv_async()), receiver.recv_async());
        let send = || (0..2).for_each(|_| sender.send(()).unwrap());
        let ((), last) = race.both(send, || task.poll(&mut future));
        assert_eq!(task.finish(&mut future, last), Ok(()));
    });
}

#[test]
fn a_send_wakes_a_waiter_that_is_polled_again_with_its_waker_or_another() {
    for waiter in 0..2 {
        explore(3, move |race| {
            let ((sender, receiver), tasks) = (channel(0, 1), [Task::new(), Task::new()]);
            let ([mut future], task) = (listed(&receiver, [&tasks[0]]), &tasks[waiter]);
            let (_, last) = race.both(|| sender.send(()).unwrap(), || task.poll(&mut future));
            assert_eq!(task.finish(&mut future, last), Ok(()));
        });
    }
}

#[test]
fn a_waiter_that_leaves_passes_its_wake_on() {
    explore(3, |race| {
        let ((sender, receiver), [hasty, patient]) = (channel(0, 1), [Task::new(), Task::new()]);
        let [first, mut second] = listed(&receiver, [&hasty, &patient]);
        race.both(|| sender.send(()).unwrap(), || drop(first));
        assert_eq!(patient.finish(&mut second, Pending), Ok(()));
    });
}

#[test]
fn a_waiter_that_joins_as_the_last_one_leaves_is_woken() {
    explore(2, |race| {
        let ((sender, receiver), [hasty, task]) = (channel(0, 1), [Task::new(), Task::new()]);
        let ([first], mut future, mut last) =
            (listed(&receiver, [&hasty]), receiver.recv_async(), Pending);
        race.run([&mut || sender.send(()).unwrap(), &mut once(|| drop(first)), &mut || {
            last = task.poll(&mut future)
        }]);
        assert_eq!(task.finish(&mut future, last), Ok(()));
    });
}

/// The first may take an item before its wake arrives, which must then go on to the second.
#[test]
fn a_waiter_that_helps_itself_does_not_swallow_a_wake() {
    explore(3, |race| {
        let ((sender, receiver), [eager, patient]) = (channel(0, 2), [Task::new(), Task::new()]);
        let [mut first, mut second] = listed(&receiver, [&eager, &patient]);
        let send = || (0..2).for_each(|_| sender.send(()).unwrap());
        let ((), last) = race.both(send, || eager.poll(&mut first));
        assert_eq!(eager.finish(&mut first, last), Ok(()));
        assert_eq!(patient.finish(&mut second, Pending), Ok(()));
    });
}

#[test]
fn a_stream_that_is_left_alone_does_not_swallow_a_wake() {
    explore(3, |race| {
        let ((sender, receiver), task) = (channel(0, 1), Task::new());
        let (mut stream, mut future) = (receiver.clone(), receiver.recv_async());
        assert_eq!(stream.poll_recv(&mut Context::from_waker(Waker::noop())), Pending);
        let (_, last) = race.both(|| sender.send(()).unwrap(), || task.poll(&mut future));
        assert_eq!(task.finish(&mut future, last), Ok(()));
    });
}
