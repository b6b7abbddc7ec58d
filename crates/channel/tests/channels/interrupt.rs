//! Freezing the test's thread between two atomic steps of a call.

use std::cell::Cell;
use std::sync::mpsc;
use std::thread;

use ringway_primitives::sync::steps::set_hook;

thread_local! {
    static STEPS_LEFT: Cell<usize> = const { Cell::new(0) };
    static INTERRUPTION: Cell<Option<Box<dyn FnOnce()>>> = const { Cell::new(None) };
}

/// Runs `call`. After `steps` of its steps it stands still, while another thread runs all of `other`.
/// So if `other` waits for it, the test hangs. Returns `None` if `call` is too short to get there.
pub fn interrupt<A, B: Send + 'static>(
    steps: usize,
    call: impl FnOnce() -> A,
    other: impl FnOnce() -> B + Send + 'static,
) -> Option<(A, B)> {
    let (report, outcome) = mpsc::channel();
    STEPS_LEFT.set(steps);
    INTERRUPTION.set(Some(Box::new(move || report.send(thread::spawn(other).join()).unwrap())));
    set_hook(Some(|| match STEPS_LEFT.get() {
        0 => INTERRUPTION.take().map_or((), |run| run()),
        left => STEPS_LEFT.set(left - 1),
    }));
    let answer = call();
    set_hook(None);
    INTERRUPTION.take();
    Some((answer, outcome.try_recv().ok()?.unwrap()))
}

/// Runs `test` for step 0, 1, 2 and so on, until it returns `None`.
#[track_caller]
pub fn at_each_step(test: impl FnMut(usize) -> Option<()>) {
    assert!((0..).map_while(test).count() >= 2, "the call's steps were not seen");
}
