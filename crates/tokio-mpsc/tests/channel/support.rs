//! Polling by hand.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll, Wake, Waker};

use ringway_testkit::watchdog;

/// A waker that notes its wakes.
#[derive(Default)]
pub struct Alarm(AtomicBool);

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

impl Alarm {
    pub fn new() -> Arc<Self> {
        Arc::default()
    }

    pub fn is_woken(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// Polls as an executor would: again, if the poll has woken its own task.
    pub fn poll<R>(self: &Arc<Self>, mut poll: impl FnMut(&mut Context<'_>) -> Poll<R>) -> Poll<R> {
        for _ in 0..10 {
            self.0.store(false, Relaxed);
            let outcome = poll(&mut Context::from_waker(&Waker::from(self.clone())));
            if outcome.is_ready() || !self.is_woken() {
                return outcome;
            }
        }
        panic!("a future keeps waking itself");
    }
}

/// A future with a waker of its own.
pub struct Task<'a, R> {
    future: Pin<Box<dyn Future<Output = R> + 'a>>,
    pub alarm: Arc<Alarm>,
}

impl<'a, R> Task<'a, R> {
    pub fn new(future: impl Future<Output = R> + 'a) -> Self {
        Self { future: Box::pin(future), alarm: Alarm::new() }
    }

    pub fn poll(&mut self) -> Poll<R> {
        self.alarm.poll(|context| self.future.as_mut().poll(context))
    }

    /// The output of a task that has been woken and can finish.
    #[track_caller]
    pub fn finish(mut self) -> R {
        assert!(self.alarm.is_woken(), "the task has not been woken");
        let Poll::Ready(output) = self.poll() else { panic!("the task still waits") };
        output
    }
}

/// Starts a call that has to wait.
#[track_caller]
pub fn waiting<'a, R>(future: impl Future<Output = R> + 'a) -> Task<'a, R> {
    let mut task = Task::new(future);
    assert!(task.poll().is_pending(), "the call did not wait");
    task
}

/// Makes a call that need not wait.
#[track_caller]
pub fn now<R>(future: impl Future<Output = R>) -> R {
    let Poll::Ready(output) = Task::new(future).poll() else { panic!("the call waits") };
    output
}

/// Runs `future` on a runtime of one thread.
pub fn on_runtime<R>(future: impl Future<Output = R>) -> R {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    watchdog(|| runtime.block_on(future))
}
