//! Stopping one thread at a chosen step while another carries on.

use std::cell::{Cell, RefCell};
use std::sync::mpsc::{self, Sender};
use std::thread;

use super::hook::with_hook;

/// Holds a thread frozen, until a call of the thread that carries on overruns its budget of steps.
pub(super) struct Freeze {
    steps_left: Cell<usize>,
    /// Dropping this thaws the frozen thread.
    hold: RefCell<Option<Sender<()>>>,
}

impl Freeze {
    /// Runs `call`. If it takes more than `budget` steps it is waiting, and the other thread is thawed.
    pub fn within<R>(&self, budget: usize, call: impl FnOnce() -> R) -> R {
        self.steps_left.set(budget);
        let result = call();
        self.steps_left.set(usize::MAX);
        result
    }

    /// Whether a call has overrun its budget.
    pub fn has_thawed(&self) -> bool {
        self.hold.borrow().is_none()
    }

    fn step(&self) {
        match self.steps_left.get() {
            0 => drop(self.hold.take()),
            left => self.steps_left.set(left - 1),
        }
    }
}

/// Runs `victim` on a new thread until it has taken `steps` steps, then `others` here, then the rest
/// of `victim`. Returns `None`, without running `others`, if `victim` has no further step to stop at.
pub(super) fn while_frozen<R>(
    steps: usize,
    victim: impl FnOnce() + Send,
    others: impl FnOnce(&Freeze) -> R,
) -> Option<R> {
    thread::scope(|scope| {
        let (report, frozen) = mpsc::channel();
        let mut taken = 0..;
        let stop_once = move || {
            if taken.next() == Some(steps) {
                let (hold, held) = mpsc::channel();
                report.send(hold).expect("the other thread waits for this");
                held.recv().expect_err("a hold ends by being dropped");
            }
        };
        let victim = scope.spawn(|| with_hook(stop_once, victim));
        let result = frozen.recv().ok().map(|hold| {
            let freeze = Freeze { steps_left: Cell::new(usize::MAX), hold: Some(hold).into() };
            with_hook(|| freeze.step(), || others(&freeze))
        });
        // Unlike the end of the scope, this waits for the thread's destructors too.
        victim.join().expect("the frozen thread finishes its call");
        result
    })
}
