//! Sizes, pauses and wakers that the topics share.

use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Wake, Waker};
use std::thread;
use std::time::Duration;

use ringway_channel::common::WaitStrategy;

/// How many items a test of traffic sends.
pub const ITEMS: u32 = if cfg!(miri) { 12 } else { 200 };
/// How often a race is run.
pub const ROUNDS: u32 = if cfg!(miri) { 4 } else { 40 };
/// A timeout that is meant to run out.
pub const SHORT: Duration = Duration::from_millis(5);
/// A timeout that outlasts the watchdog.
pub const LONG: Duration = Duration::from_secs(3600);

pub const STRATEGIES: [WaitStrategy; 3] =
    [WaitStrategy::Spin, WaitStrategy::Yield, WaitStrategy::Sleep];

/// Gives other threads time to fall asleep. A test must also pass if they have not.
pub fn settle() {
    thread::sleep(SHORT);
}

/// Keeps a sender from flooding an unbounded channel while the receiver has no core.
pub fn give_way(queued: usize) {
    if queued > ITEMS as usize {
        thread::yield_now();
    }
}

/// Waits for about `SHORT`: less in early rounds and more in late ones.
pub fn straddle_timeout(round: u32) {
    thread::sleep(SHORT * 9 / 10 + SHORT * round / (5 * ROUNDS));
}

/// Polls once, and keeps no copy of the waker.
pub fn poll<F: Future>(future: &mut Pin<Box<F>>, waker: impl Into<Waker>) -> Poll<F::Output> {
    future.as_mut().poll(&mut Context::from_waker(&waker.into()))
}

/// Polls a future that has to wait, and returns it with the record of its wake.
#[track_caller]
pub fn pending<F: Future>(future: F) -> (Pin<Box<F>>, Arc<Flag>) {
    let (mut future, flag) = (Box::pin(future), Arc::<Flag>::default());
    assert!(poll(&mut future, flag.clone()).is_pending());
    assert!(!flag.is_woken());
    (future, flag)
}

/// The output of a future that has no need to wait.
#[track_caller]
pub fn ready<F: Future>(future: F) -> F::Output {
    match poll(&mut Box::pin(future), Waker::noop().clone()) {
        Poll::Ready(output) => output,
        Poll::Pending => panic!("the future is not ready"),
    }
}

/// The output of a future that has no need to wait but may step aside once, and whether it did.
#[track_caller]
pub fn ready_soon<F: Future>(future: F) -> (F::Output, bool) {
    let (mut future, flag) = (Box::pin(future), Arc::<Flag>::default());
    if let Poll::Ready(output) = poll(&mut future, flag.clone()) {
        return (output, false);
    }
    assert!(flag.is_woken(), "the future waits");
    (ready(future), true)
}

/// Runs one call of a `poll_` method, with a waker that does nothing.
pub fn poll_with<V>(call: impl FnOnce(&mut Context<'_>) -> Poll<V>) -> Poll<V> {
    call(&mut Context::from_waker(Waker::noop()))
}

/// A waker that records its wake.
#[derive(Default)]
pub struct Flag(AtomicBool);

impl Flag {
    pub fn is_woken(&self) -> bool {
        self.0.load(SeqCst)
    }

    /// Whether it has been woken since the last call.
    pub fn take(&self) -> bool {
        self.0.swap(false, SeqCst)
    }
}

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.0.store(true, SeqCst);
    }
}

/// A waker that panics when woken.
pub struct Panics;

impl Wake for Panics {
    fn wake(self: Arc<Self>) {
        panic!("this waker panics");
    }
}

/// A waker whose last copy drops `value`.
pub fn owning(value: impl Send + 'static) -> Waker {
    struct Owner<T>(Mutex<T>);

    #[allow(unknown_lints, clippy::manual_noop_waker, reason = "its drop is the point")]
    impl<T> Wake for Owner<T> {
        fn wake(self: Arc<Self>) {}
    }

    Arc::new(Owner(Mutex::new(value))).into()
}

/// A task that runs inside its own waker, so inside the channel call that wakes it.
pub struct Inline(Mutex<Option<Pin<Box<dyn Future<Output = ()> + Send>>>>);

impl Inline {
    pub fn spawn(future: impl Future<Output = ()> + Send + 'static) -> Arc<Self> {
        let task = Arc::new(Self(Mutex::new(Some(Box::pin(future)))));
        task.wake_by_ref();
        task
    }

    pub fn is_finished(&self) -> bool {
        self.0.lock().unwrap().is_none()
    }
}

impl Wake for Inline {
    fn wake(self: Arc<Self>) {
        let waker = Waker::from(self.clone());
        let mut context = Context::from_waker(&waker);
        self.0.lock().unwrap().take_if(|future| future.as_mut().poll(&mut context).is_ready());
    }
}
