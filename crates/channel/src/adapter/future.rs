//! What the futures of all calls have in common.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, Waker, ready};

use ringway_primitives::cold_path;

use crate::wait::{Interest, Waiter};
use crate::{Channel, Link, Role, SideRef, Wait};

/// How far a task's call has come. It gets a [`Wait`] only if its common case fails.
#[repr(u8)]
pub enum Stage<C: Channel> {
    New,
    Waiting(Wait<C>),
    Done,
}

impl<C: Channel> Stage<C> {
    pub(super) fn is_new(&self) -> bool {
        matches!(self, Self::New)
    }

    pub(super) fn is_done(&self) -> bool {
        matches!(self, Self::Done)
    }

    /// Whether the common case may finish the call: it is new, or holds nothing but a wake.
    #[inline(always)]
    pub(super) fn may_go<R: Role>(&self, link: &Link<C, R>) -> bool {
        let Self::Waiting(Wait(waiter, _)) = self else { return self.is_new() };
        link.side().is_some_and(|side| waiter.holds_only_a_wake(side.control.waiters(R::SIDE)))
    }

    /// Where a call on side `R` waits. It must not be done.
    #[inline(always)]
    pub(super) fn wait<R: Role>(&mut self, interest: Interest) -> &mut Wait<C> {
        if self.is_new() {
            let waiter = Waiter::new(SideRef::<C::Flavor, R>::interest(interest));
            *self = Self::Waiting(Wait(waiter, C::Own::default()));
        }
        let Self::Waiting(wait) = self else { unreachable!() };
        wait
    }
}

/// A future's handle, and how far it has come.
pub struct Progress<'a, C: Channel, R: Role> {
    // It is the link and not the handle, so that a future is `Send` for a handle that is not `Sync`.
    pub(super) link: &'a Link<C, R>,
    pub(super) stage: Stage<C>,
}

impl<C: Channel, R: Role> Progress<'_, C, R> {
    /// Sends `item` or receives into it. `Ready(false)` means that the channel is closed.
    #[inline(always)]
    pub(super) fn poll(&mut self, item: &mut Option<C::Item>, waker: &Waker) -> Poll<bool> {
        self.link.poll(self.stage.wait::<R>(Interest::Exclusive), item, waker)
    }
}

/// What one kind of future does.
pub trait AsyncCall<C: Channel, R: Role> {
    type Output;
    const NAME: &'static str;

    /// The common case, which may fail for any reason.
    fn fast(&mut self, _: &Link<C, R>) -> Option<Self::Output> {
        None
    }

    fn poll(&mut self, progress: &mut Progress<'_, C, R>, waker: &Waker) -> Poll<Self::Output>;

    fn cancel(&mut self, link: &Link<C, R>, wait: &mut Wait<C>) {
        link.cancel(wait, &mut None);
    }
}

/// The future of a channel's call `A`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future sends or receives nothing unless it is awaited"]
pub struct ChannelFuture<'a, C: Channel, R: Role, A: AsyncCall<C, R>> {
    progress: Progress<'a, C, R>,
    call: A,
}

impl<C: Channel, R: Role, A: AsyncCall<C, R>> Unpin for ChannelFuture<'_, C, R, A> {}

impl<'a, C: Channel, R: Role, A: AsyncCall<C, R>> ChannelFuture<'a, C, R, A> {
    /// A handle that is alone on its side must be borrowed exclusively for `'a`.
    pub(crate) fn new(link: &'a Link<C, R>, call: A) -> Self {
        Self { progress: Progress { link, stage: Stage::New }, call }
    }

    #[cold]
    #[inline(never)]
    fn poll_slowly(&mut self, waker: &Waker) -> Poll<A::Output> {
        assert!(!self.progress.stage.is_done(), "a channel future was polled after it completed");
        self.call.poll(&mut self.progress, waker)
    }
}

impl<C: Channel, R: Role, A: AsyncCall<C, R>> Future for ChannelFuture<'_, C, R, A> {
    type Output = A::Output;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<A::Output> {
        let Self { progress: Progress { link, stage }, call } = &mut *self;
        let may_go = !Link::<C, R>::IS_SLOW && stage.may_go(link);
        let output = match if may_go { call.fast(link) } else { None } {
            Some(output) => output,
            None => ready!(self.poll_slowly(context.waker())),
        };
        self.progress.stage = Stage::Done;
        Poll::Ready(output)
    }
}

#[cfg(feature = "stream")]
impl<C: Channel, R: Role, A: AsyncCall<C, R>> futures_core::FusedFuture
    for ChannelFuture<'_, C, R, A>
{
    fn is_terminated(&self) -> bool {
        self.progress.stage.is_done()
    }
}

impl<C: Channel, R: Role, A: AsyncCall<C, R>> Drop for ChannelFuture<'_, C, R, A> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Stage::Waiting(wait) = &mut self.progress.stage {
            cold_path();
            self.call.cancel(self.progress.link, wait);
        }
    }
}

impl<C: Channel, R: Role, A: AsyncCall<C, R>> fmt::Debug for ChannelFuture<'_, C, R, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(A::NAME).finish_non_exhaustive()
    }
}
