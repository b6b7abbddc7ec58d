//! A closure as the step hook.

use std::cell::{Cell, RefCell};

use ringway_primitives::sync::steps::set_hook;

type Hook<'a> = Box<dyn FnMut() + 'a>;

thread_local! {
    static ON_STEP: RefCell<Option<Hook<'static>>> = const { RefCell::new(None) };
}

/// Runs `body`, with `on_step` before each atomic step that it takes on this thread. Steps that
/// `on_step` takes itself do not count.
pub(super) fn with_hook<R>(on_step: impl FnMut(), body: impl FnOnce() -> R) -> R {
    struct Unhook;

    impl Drop for Unhook {
        fn drop(&mut self) {
            set_hook(None);
            ON_STEP.take();
        }
    }

    // SAFETY: `Unhook` drops the closure before this function returns or unwinds.
    let on_step = unsafe { std::mem::transmute::<Hook<'_>, Hook<'static>>(Box::new(on_step)) };
    let _unhook = Unhook;
    ON_STEP.set(Some(on_step));
    set_hook(Some(step));
    body()
}

/// Takes a step, as an atomic operation does.
pub(super) fn step() {
    ON_STEP.with(|on_step| {
        if let Ok(Some(on_step)) = on_step.try_borrow_mut().as_deref_mut() {
            on_step();
        }
    });
}

/// How many atomic steps `body` takes.
pub(super) fn count_steps(body: impl FnOnce()) -> usize {
    let steps = Cell::new(0);
    with_hook(|| steps.set(steps.get() + 1), body);
    steps.get()
}
