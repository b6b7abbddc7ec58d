//! What the channel asks of tokio's runtime. Under loom there is none.

use std::marker::PhantomPinned;
use std::pin::Pin;
use std::task::{Context, Poll};

/// Polls a call, unless the task has spent its budget. A call that is ready spends one unit.
#[inline(always)]
pub(crate) fn within_budget<R>(
    context: &mut Context<'_>,
    poll: impl FnOnce(&mut Context<'_>) -> Poll<R>,
) -> Poll<R> {
    #[cfg(not(loom))]
    let unit = std::task::ready!(tokio::task::coop::poll_proceed(context));
    let outcome = poll(context);
    #[cfg(not(loom))]
    if outcome.is_ready() {
        // Only its drop would give the unit back.
        std::mem::forget(unit);
    }
    outcome
}

/// The same for a whole future, whose output goes through `map`. It saves the 25 instructions that an
/// `async fn` around the future would add to each call.
#[inline(always)]
pub(crate) fn cooperative<F: Future, R>(
    future: F,
    map: impl Fn(F::Output) -> R,
) -> impl Future<Output = R> {
    Cooperative { future, map, _like_an_async_fn: PhantomPinned }
}

struct Cooperative<F, M> {
    future: F,
    map: M,
    _like_an_async_fn: PhantomPinned,
}

impl<F: Future, R, M: Fn(F::Output) -> R> Future for Cooperative<F, M> {
    type Output = R;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<R> {
        // SAFETY: nothing is moved out, here or by a `Drop`.
        let Self { future, map, .. } = unsafe { self.get_unchecked_mut() };
        // SAFETY: so the field stays pinned.
        let future = unsafe { Pin::new_unchecked(future) };
        within_budget(
            context,
            #[inline(always)]
            |context| future.poll(context),
        )
        .map(map)
    }
}

/// Panics if this thread is running tokio's tasks.
#[track_caller]
pub(crate) fn assert_may_block() {
    // The threads of `spawn_blocking` have a handle too. Only a blocking call of tokio's own can tell
    // them from the workers, and this one never waits.
    #[cfg(not(loom))]
    if tokio::runtime::Handle::try_current().is_ok() {
        std::mem::forget(tokio::sync::Mutex::new(()).blocking_lock());
    }
}
