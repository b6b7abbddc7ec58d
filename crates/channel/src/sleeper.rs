//! A thread or task that is waiting to be woken.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::Waker;

use ringway_primitives::sync::thread::Thread;

pub(crate) enum Sleeper {
    Thread(Thread),
    Future(Waker),
    /// A stream is not told when its caller stops waiting, so it cannot pass a wake on.
    #[cfg(feature = "stream")]
    Stream(Waker),
}

impl Sleeper {
    /// Wakes it, and says whether it can be relied on to use the wake or pass it on.
    pub(crate) fn wake(self) -> bool {
        match self {
            Self::Thread(thread) => {
                thread.unpark();
                true
            }
            Self::Future(waker) => contain(|| waker.wake()),
            #[cfg(feature = "stream")]
            Self::Stream(waker) => {
                contain(|| waker.wake());
                false
            }
        }
    }

    /// Drops it without waking it.
    pub(crate) fn dismiss(self) {
        contain(|| drop(self));
    }
}

/// Runs a waker's code, and says whether it returned.
///
/// A panic there has been reported by the panic hook. Letting it unwind further would lose the item
/// of an unrelated call, and the wakes of everyone behind.
fn contain(foreign: impl FnOnce()) -> bool {
    let Err(mut payload) = catch_unwind(AssertUnwindSafe(foreign)) else { return true };
    // The payload's drop is the waker's code too.
    while let Err(next) = catch_unwind(AssertUnwindSafe(|| drop(payload))) {
        payload = next;
    }
    false
}
