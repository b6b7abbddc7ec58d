//! Tasks that are polled by hand. They add no ordering to a model.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll, Wake, Waker};

/// A waker, and whether it has been woken.
pub struct Task {
    flag: Arc<Flag>,
    waker: Waker,
}

struct Flag(AtomicBool);

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

impl Task {
    pub fn new() -> Self {
        let flag = Arc::new(Flag(AtomicBool::new(false)));
        Self { waker: flag.clone().into(), flag }
    }

    pub fn poll<F: Future + Unpin>(&self, future: &mut F) -> Poll<F::Output> {
        Pin::new(future).poll(&mut Context::from_waker(&self.waker))
    }

    /// Polls a future that has to wait.
    #[track_caller]
    pub fn pending<F: Future + Unpin>(&self, mut future: F) -> F {
        assert!(self.poll(&mut future).is_pending());
        future
    }

    /// How many clones of its waker there are.
    pub fn wakers_held(&self) -> usize {
        Arc::strong_count(&self.flag) - 2
    }

    /// Whether it has been woken since the last call.
    pub fn take_wake(&self) -> bool {
        self.flag.0.swap(false, Relaxed)
    }

    /// The output of a future that nothing stands in the way of any more. If its `last` poll was
    /// pending, it must have been woken.
    #[track_caller]
    pub fn finish<F: Future + Unpin>(&self, future: &mut F, last: Poll<F::Output>) -> F::Output {
        if let Poll::Ready(output) = last {
            return output;
        }
        assert!(self.take_wake(), "the wake was lost");
        let Poll::Ready(output) = self.poll(future) else { panic!("the future is not ready") };
        output
    }
}
