//! Repeating an attempt until it succeeds: on a thread, or in a task.
//!
//! Each change to the queue wakes one sleeper. Invariant: whoever is woken either makes an attempt
//! afterwards, or passes the wake on. The attempt before sleeping or giving up is always exact.

use std::future::poll_fn;
use std::ops::Deref;
use std::task::Poll;
use std::time::{Duration, Instant};

use ringway_primitives::Patience;
use ringway_primitives::sync::thread;

use crate::signals::{Side, Signals, Ticket};
use crate::sleeper::Sleeper;
use crate::strategy::WaitStrategy;

/// A sender or a receiver.
pub(crate) trait Handle {
    const SIDE: Side;

    fn signals(&self) -> &Signals;
    fn strategy(&self) -> WaitStrategy;
}

/// The instant `timeout` from now, or no limit if that is too far off to represent.
pub(crate) fn deadline_after(timeout: Duration) -> Option<Instant> {
    Instant::now().checked_add(timeout)
}

/// Blocks until `attempt` succeeds, or returns `None` once `deadline` has passed.
#[cold]
pub(crate) fn block<H: Handle, R>(
    handle: &H,
    deadline: Option<Instant>,
    mut attempt: impl FnMut(Patience) -> Option<R>,
) -> Option<R> {
    let mut failures = 0;
    while handle.strategy().idle(failures) {
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return attempt(Patience::Exact);
        }
        if let Some(result) = attempt(Patience::Try) {
            return Some(result);
        }
        failures = failures.saturating_add(1);
    }
    let mut waiting = Waiting { handle, place: Place::default() };
    loop {
        let sleeper = || Sleeper::Thread(thread::current());
        match waiting.place.poll(handle, sleeper, &mut attempt) {
            Poll::Ready(result) => return Some(result),
            Poll::Pending if park(deadline) => {}
            Poll::Pending => return attempt(Patience::Exact),
        }
    }
}

/// Suspends the task until `attempt` succeeds. The future holds `handle` as it is given, so it is
/// `Send` for a `&mut` to a handle that is not `Sync`.
#[inline]
pub(crate) fn suspend<H: Handle, R>(
    handle: impl Deref<Target = H>,
    mut attempt: impl FnMut(&H, Patience) -> Option<R>,
) -> impl Future<Output = R> {
    let mut waiting = Waiting { handle, place: Place::default() };
    let mut is_done = false;
    poll_fn(move |context| {
        assert!(!is_done, "a channel future was polled after it completed");
        let Waiting { handle, place } = &mut waiting;
        let sleeper = || Sleeper::Future(context.waker().clone());
        let poll = place.poll(&**handle, sleeper, |patience| attempt(handle, patience));
        is_done = poll.is_ready();
        poll
    })
}

/// Sleeps until woken, or spuriously. Returns `false` instead if the deadline has passed.
fn park(deadline: Option<Instant>) -> bool {
    match deadline.map(|deadline| deadline.checked_duration_since(Instant::now())) {
        None => thread::park(),
        // Loom has no clock: there, a timed wait runs out as soon as it would sleep.
        #[cfg(not(loom))]
        Some(Some(left)) => thread::park_timeout(left),
        Some(_) => return false,
    }
    true
}

/// A caller's place among the sleepers, if it has one.
#[derive(Default)]
pub(crate) struct Place(Option<Ticket>);

impl Place {
    /// Makes an attempt. If that fails, leaves `sleeper` to be woken when another may succeed.
    #[inline]
    pub(crate) fn poll<H: Handle, R>(
        &mut self,
        handle: &H,
        sleeper: impl FnOnce() -> Sleeper,
        mut attempt: impl FnMut(Patience) -> Option<R>,
    ) -> Poll<R> {
        if let Some(ticket) = self.0.take() {
            handle.signals().leave(H::SIDE, ticket);
        }
        match attempt(Patience::Try) {
            Some(result) => Poll::Ready(result),
            None => self.join(handle, sleeper(), attempt),
        }
    }

    #[cold]
    fn join<H: Handle, R>(
        &mut self,
        handle: &H,
        sleeper: Sleeper,
        mut attempt: impl FnMut(Patience) -> Option<R>,
    ) -> Poll<R> {
        self.0 = Some(handle.signals().join(H::SIDE, sleeper));
        let Some(result) = attempt(Patience::Exact) else { return Poll::Pending };
        self.give_up(handle);
        Poll::Ready(result)
    }

    /// Leaves the sleepers, and passes on a wake that came too late to be used.
    #[inline]
    pub(crate) fn give_up<H: Handle>(&mut self, handle: &H) {
        if self.0.take().is_some_and(|ticket| handle.signals().leave(H::SIDE, ticket)) {
            handle.signals().wake(H::SIDE, 1);
        }
    }
}

/// Gives its place up when a wait ends, times out, unwinds or is cancelled.
struct Waiting<P: Deref<Target: Handle + Sized>> {
    handle: P,
    place: Place,
}

impl<P: Deref<Target: Handle + Sized>> Drop for Waiting<P> {
    #[inline]
    fn drop(&mut self) {
        self.place.give_up(&*self.handle);
    }
}
