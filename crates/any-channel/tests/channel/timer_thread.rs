//! What a program can notice of the thread that wakes tasks for timers.
//!
//! Each test forks, which gives it a process to itself. The thread sanitizer does not allow that, so
//! they belong to the steps build.

use std::panic::catch_unwind;
use std::time::Duration;
use std::{mem, thread};

use futures_executor::block_on;
use ringway_any_channel::{after, tick};
use ringway_testkit::suite::run_alone;

use crate::support::{LONG, SHORT, pending, poll, settle};

/// Runs `test` in a child process, which a hang ends with `SIGALRM`.
fn in_child(test: fn()) {
    // SAFETY: the child uses no lock that another test may hold, since those are waiting their turn.
    let child = unsafe { libc::fork() };
    if child == 0 {
        // SAFETY: it takes any number of seconds.
        unsafe { libc::alarm(60) };
        let has_failed = catch_unwind(test).is_err();
        // SAFETY: it takes any code.
        unsafe { libc::_exit(has_failed.into()) };
    }
    let mut status = 0;
    // SAFETY: `status` can be written.
    assert_eq!(unsafe { libc::waitpid(child, &mut status, 0) }, child);
    assert_eq!(status, 0, "the child's wait status");
}

fn await_a_timer() {
    block_on(after(SHORT).recv_async()).unwrap();
}

/// How often the threads of this process have gone to sleep.
fn sleeps() -> libc::c_long {
    // SAFETY: it holds only integers.
    let mut usage: libc::rusage = unsafe { mem::zeroed() };
    // SAFETY: `usage` can be written.
    assert_eq!(unsafe { libc::getrusage(libc::RUSAGE_SELF, &mut usage) }, 0);
    usage.ru_nvcsw
}

#[test]
fn polling_a_distant_timer_lets_it_sleep() {
    fn test() {
        await_a_timer();
        let (clock, before) = (tick(LONG), sleeps());
        for _ in 0..500 {
            let (mut future, flag) = pending(clock.recv_async());
            assert!(poll(&mut future, flag).is_pending());
            drop(future);
            drop(pending(after(LONG).recv_async()));
            thread::sleep(Duration::from_micros(1));
        }
        let beyond_ours = sleeps() - before - 500;
        assert!(beyond_ours < 50, "{beyond_ours} context switches");
    }
    run_alone(|| in_child(test));
}

#[test]
fn a_forked_child_gets_its_own() {
    fn test() {
        let late = after(LONG);
        let _inherited = pending(late.recv_async());
        await_a_timer();
        in_child(await_a_timer);
        await_a_timer();
    }
    run_alone(|| in_child(test));
}

#[test]
fn it_takes_no_signal_and_leaves_the_callers_mask_alone() {
    fn test() {
        await_a_timer();
        // SAFETY: they hold only integers, and on Linux zeros are the empty set.
        let [mut term, mut before]: [libc::sigset_t; 2] = unsafe { mem::zeroed() };
        // SAFETY: `term` is a set.
        unsafe { libc::sigaddset(&mut term, libc::SIGTERM) };
        // SAFETY: both are sets.
        unsafe { libc::pthread_sigmask(libc::SIG_BLOCK, &term, &mut before) };
        // SAFETY: `before` is a set.
        assert_eq!(unsafe { libc::sigismember(&before, libc::SIGTERM) }, 0);
        // SAFETY: the signal goes to this child alone.
        unsafe { libc::kill(std::process::id() as libc::pid_t, libc::SIGTERM) };
        settle();
        let mut signal = 0;
        // SAFETY: `term` is a set, and `signal` can be written.
        unsafe { libc::sigwait(&term, &mut signal) };
        assert_eq!(signal, libc::SIGTERM);
    }
    run_alone(|| in_child(test));
}
