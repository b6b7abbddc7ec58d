//! Sending and sleeping inside a thread-local's destructor.

use std::cell::Cell;
use std::thread;

use ringway_testkit::watchdog;

use super::{Receiver, Sender, channel};
use crate::support::{SHORT, settle};

/// When dropped, says so, waits for a number and answers with the next.
struct AtExit(Sender<u8>, Receiver<u8>);

impl Drop for AtExit {
    fn drop(&mut self) {
        self.0.send(0).unwrap();
        self.0.send(self.1.recv().unwrap() + 1).unwrap();
    }
}

thread_local!(static AT_EXIT: Cell<Option<AtExit>> = const { Cell::new(None) });

/// Makes the thread set up whatever thread-locals a channel uses.
fn use_a_channel() {
    let (sender, receiver) = channel(1);
    sender.send(()).unwrap();
    receiver.recv().unwrap();
    receiver.recv_timeout(SHORT).unwrap_err();
}

fn talk_to_an_exiting_thread(body: fn(AtExit)) {
    watchdog(|| {
        let ((ask, questions), (answer, answers)) = (channel(1), channel(1));
        let exiting = thread::spawn(move || body(AtExit(answer, questions)));
        assert_eq!(answers.recv(), Ok(0));
        settle();
        ask.send(7).unwrap();
        assert!(answers.iter().eq([8]));
        exiting.join().unwrap();
    });
}

#[test]
fn a_destructor_registered_before_the_first_call_can_wait() {
    talk_to_an_exiting_thread(|at_exit| {
        AT_EXIT.set(Some(at_exit));
        use_a_channel();
    });
}

#[test]
fn a_destructor_registered_after_the_first_call_can_wait() {
    talk_to_an_exiting_thread(|at_exit| {
        use_a_channel();
        AT_EXIT.set(Some(at_exit));
    });
}
