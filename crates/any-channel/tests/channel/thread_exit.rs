//! Selecting and sleeping while a thread exits.

use std::cell::Cell;
use std::thread;

use ringway_any_channel::{Receiver, Sender, after, never, select};

use crate::kinds::Kind;
use crate::support::{LONG, SHORT, settle};

tests!(all:
    a_destructor_registered_before_the_first_selection_can_select,
    a_destructor_registered_after_the_first_selection_can_select,
);
#[cfg(target_os = "linux")]
tests!(bounded:
    #[cfg_attr(miri, ignore = "the thread's locals leak, since their destructors have all run")]
    a_late_round_of_a_c_destructor_can_select,
);

/// When dropped, says so, waits for a number and answers with the next.
struct AtExit(Sender<u8>, Receiver<u8>);

impl Drop for AtExit {
    fn drop(&mut self) {
        self.0.send(0).unwrap();
        let number = select! {
            recv(self.1) -> got => got.unwrap(),
            recv(after(LONG)) -> _ => unreachable!(),
        };
        select! { send(self.0, number + 1) -> sent => sent.unwrap() }
    }
}

thread_local!(static AT_EXIT: Cell<Option<AtExit>> = const { Cell::new(None) });

/// Makes the thread set up whatever thread-locals a selection uses.
fn select_once() {
    select! { recv(after(SHORT)) -> _ => {} recv(never::<u8>()) -> _ => {} }
}

fn talk_to_an_exiting_thread(kind: Kind, body: fn(AtExit)) {
    let ((ask, questions), (answer, answers)) = (kind.open(), kind.open());
    let exiting = thread::spawn(move || body(AtExit(answer, questions)));
    assert_eq!(answers.recv(), Ok(0));
    settle();
    ask.send(7).unwrap();
    assert!(answers.iter().eq([8]));
    exiting.join().unwrap();
}

fn a_destructor_registered_before_the_first_selection_can_select(kind: Kind) {
    talk_to_an_exiting_thread(kind, |at_exit| {
        AT_EXIT.set(Some(at_exit));
        select_once();
    });
}

fn a_destructor_registered_after_the_first_selection_can_select(kind: Kind) {
    talk_to_an_exiting_thread(kind, |at_exit| {
        select_once();
        AT_EXIT.set(Some(at_exit));
    });
}

/// By the third round, std has let go of the thread's handle. The sanitizers use the fourth to end
/// their own record of the thread.
#[cfg(target_os = "linux")]
fn a_late_round_of_a_c_destructor_can_select(kind: Kind) {
    use std::ffi::{c_int, c_uint, c_void};

    unsafe extern "C" {
        fn pthread_key_create(key: *mut c_uint, run: unsafe extern "C" fn(*mut c_void)) -> c_int;
        fn pthread_setspecific(key: c_uint, value: *const c_void) -> c_int;
    }

    struct Countdown {
        key: c_uint,
        rounds: u8,
        _at_exit: AtExit,
    }

    fn arm(countdown: Box<Countdown>) {
        // SAFETY: the key has been created.
        let status = unsafe { pthread_setspecific(countdown.key, Box::into_raw(countdown).cast()) };
        assert_eq!(status, 0);
    }

    unsafe extern "C" fn count_down(value: *mut c_void) {
        // SAFETY: `arm` stored this box, and each store is passed here once.
        let mut countdown = unsafe { Box::from_raw(value.cast::<Countdown>()) };
        countdown.rounds -= 1;
        if countdown.rounds > 0 {
            arm(countdown);
        }
    }

    talk_to_an_exiting_thread(kind, |at_exit| {
        select_once();
        let mut key = 0;
        // SAFETY: `key` can be written, and its values are those that `count_down` expects.
        assert_eq!(unsafe { pthread_key_create(&mut key, count_down) }, 0);
        arm(Box::new(Countdown { key, rounds: 3, _at_exit: at_exit }));
    });
}
