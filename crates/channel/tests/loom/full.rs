//! A sender that waits for room in each bounded queue.

use std::sync::mpsc::SendError;

use super::PREEMPTIONS;
use crate::race::explore;
use crate::support::Task;

/// A poll that meets a pop half done is held, and has to wake itself.
#[test]
fn a_poll_that_races_with_a_receive_is_ready_or_is_woken() {
    for in_a_batch in [false, true] {
        explore(PREEMPTIONS, move |race| {
            let ((mut sender, receiver), task) = (channel!(), Task::new());
            sender.send(1).unwrap();
            let mut future = sender.send_async(2);
            let receive = || match in_a_batch {
                false => assert_eq!(receiver.recv(), Ok(1)),
                true => assert_eq!(receiver.recv_batch(&mut Vec::new(), 1), Ok(1)),
            };
            let ((), last) = race.both(receive, || task.poll(&mut future));
            assert_eq!(task.finish(&mut future, last), Ok(()));
        });
    }
}

#[test]
fn close_wakes_a_sender() {
    explore(PREEMPTIONS, |race| {
        let (sender, receiver) = channel!();
        sender.send(1).unwrap();
        assert_eq!(race.both(|| receiver.close(), || sender.send(2)).1, Err(SendError(2)));
        assert!(receiver.iter().eq([1]));
    });
}

/// The sender must wake, and must not use the room that discarding the queued item makes.
#[test]
fn a_send_fails_with_the_receiver() {
    for in_a_batch in [false, true] {
        explore(2, move |race| {
            let (sender, receiver) = channel!();
            sender.send(1).unwrap();
            let send = || match in_a_batch {
                false => assert_eq!(sender.send(2), Err(SendError(2))),
                true => assert!(sender.send_batch(&mut [2].into()).is_err()),
            };
            race.both(|| drop(receiver), send);
        });
    }
}
