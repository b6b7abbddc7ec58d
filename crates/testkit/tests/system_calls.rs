//! No pause makes a system call. Each is run on a thread that Linux ends at its first.

#![cfg(all(ringway_steps, not(loom), target_os = "linux"))]

use std::ffi::c_void;
use std::pin::pin;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Waker};
use std::{io, mem, ptr, thread};

use ringway_mpmc::channel::{Receiver, Sender, bounded};
use ringway_primitives::pause::{Budget, Pacer};
use ringway_primitives::sync::steps::{hints_spent, set_hook};
use ringway_testkit::watchdog;

/// Has the kernel end the calling thread at any system call.
fn forbid_system_calls() -> io::Result<()> {
    let code = (libc::BPF_RET | libc::BPF_K) as u16;
    let mut filter = libc::sock_filter { code, jt: 0, jf: 0, k: libc::SECCOMP_RET_KILL_THREAD };
    let program = libc::sock_fprog { len: 1, filter: &raw mut filter };
    let [no, yes, mode]: [libc::c_ulong; 3] = [0, 1, libc::SECCOMP_MODE_FILTER.into()];
    // SAFETY: these are the arguments that prctl(2) gives, and it affects only this thread.
    let is_set = unsafe { libc::prctl(libc::PR_SET_NO_NEW_PRIVS, yes, no, no, no) } == 0
        // SAFETY: likewise.
        && unsafe { libc::prctl(libc::PR_SET_SECCOMP, mode, &raw const program) } == 0;
    if is_set { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Whether `work` says `true` without having made a system call. A thread of `std`'s could not be ended so.
fn succeeds_unaided(work: fn() -> bool) -> bool {
    extern "C" fn run(job: *mut c_void) -> *mut c_void {
        // SAFETY: it is the job below, which outlives this thread.
        let (work, has_succeeded) = unsafe { &*job.cast::<(fn() -> bool, AtomicBool)>() };
        forbid_system_calls().expect("the kernel filters system calls");
        has_succeeded.store(work(), Relaxed);
        // This ends the thread, before it can take any lock on its way out.
        loop {
            thread::yield_now();
        }
    }

    let (job, mut thread) = ((work, AtomicBool::new(false)), mem::MaybeUninit::uninit());
    let argument = (&raw const job).cast_mut().cast();
    // SAFETY: `run` takes this argument, and the thread is joined before it goes.
    assert_eq!(unsafe { libc::pthread_create(thread.as_mut_ptr(), ptr::null(), run, argument) }, 0);
    // SAFETY: that call has written it.
    let thread = unsafe { thread.assume_init() };
    // SAFETY: the thread is joined once.
    assert_eq!(unsafe { libc::pthread_join(thread, ptr::null_mut()) }, 0);
    job.1.into_inner()
}

/// Whether the longest of many pauses takes at least `hints`.
fn grows_to(hints: u64, mut pause: impl FnMut(&Pacer, u32)) -> bool {
    let pacer = Pacer::new(0);
    (1..100).any(|round| {
        let before = hints_spent();
        pause(&pacer, round);
        hints_spent() - before >= hints
    })
}

#[test]
fn no_pause_makes_a_system_call() {
    static TINY: LazyLock<(Sender<u8>, Receiver<u8>)> = LazyLock::new(|| bounded(1));
    LazyLock::force(&TINY);

    let pauses: [fn() -> bool; 5] = [
        || {
            grows_to(128, |pacer, round| {
                pacer.pace((100 * round).into(), 1024, &mut { Budget::FULL }, || true);
            })
        },
        || grows_to(128, |pacer, _| pacer.pace_behind(2, 4096, || 200)),
        || {
            grows_to(128, |pacer, round| {
                let mut positions = ((200 * round).into()..).step_by(100);
                pacer.step_aside(&mut { Budget::FULL }, || positions.next().unwrap());
            })
        },
        || grows_to(256, |_, _| { Budget::FULL }.linger(u32::MAX, || false)),
        || {
            // Each look of a task's spin is a step.
            let cx = &mut Context::from_waker(Waker::noop());
            static STEPS: AtomicUsize = AtomicUsize::new(0);
            set_hook(Some(|| _ = STEPS.fetch_add(1, Relaxed)));
            let mut wait = || {
                let _ = pin!(TINY.1.recv_async()).poll(cx);
                STEPS.swap(0, Relaxed)
            };
            let first = wait();
            (0..4000).any(|_| wait() > first + 32)
        },
    ];
    watchdog(|| assert_eq!(pauses.map(succeeds_unaided), [true; 5]));
}

#[test]
fn a_yield_is_caught() {
    let yields = || {
        thread::yield_now();
        true
    };
    watchdog(|| assert!(!succeeds_unaided(yields)));
}
