//! A closure as the step hook.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use ringway_primitives::sync::steps::set_hook;

thread_local! {
    static ON_STEP: RefCell<Option<Box<dyn FnMut()>>> = const { RefCell::new(None) };
}

/// Runs `body`, with `on_step` before each atomic step that it takes on this thread.
pub(super) fn with_hook<R>(on_step: impl FnMut() + 'static, body: impl FnOnce() -> R) -> R {
    struct Unhook;

    impl Drop for Unhook {
        fn drop(&mut self) {
            set_hook(None);
            ON_STEP.take();
        }
    }

    ON_STEP.set(Some(Box::new(on_step)));
    set_hook(Some(|| ON_STEP.with_borrow_mut(|on_step| on_step.as_mut().map_or((), |run| run()))));
    let _unhook = Unhook;
    body()
}

/// How many atomic steps `body` takes.
pub(super) fn count_steps(body: impl FnOnce()) -> usize {
    let steps = Rc::new(Cell::new(0));
    let counter = Rc::clone(&steps);
    with_hook(move || counter.set(counter.get() + 1), body);
    steps.get()
}
