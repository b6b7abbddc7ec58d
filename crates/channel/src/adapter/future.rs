//! What the futures of all calls have in common.

use std::fmt;
use std::panic::UnwindSafe;
use std::pin::Pin;
use std::task::{Context, Poll, Waker, ready};

use ringway_primitives::cold_path;

use crate::channel::Item;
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

    /// Sends `item` or receives into it. `Ready(false)` means that the channel is closed.
    #[inline(always)]
    pub(super) fn poll<R: Role>(
        &mut self,
        link: &Link<C, R>,
        item: Item<C>,
        waker: &Waker,
    ) -> Poll<bool> {
        link.poll(self.wait::<R>(Interest::Exclusive), item, waker)
    }

    /// Gives up a call that is waiting. A send gets its item back.
    pub(super) fn cancel<R: Role>(&mut self, link: &Link<C, R>, item: Item<C>) {
        if let Self::Waiting(wait) = self {
            link.cancel(wait, item);
        }
    }
}

/// What one kind of future does.
///
/// The implementing type must not name `C`. In a spawned task the compiler forgets that two mentions of an
/// item type have the same lifetimes, and would then refuse to `join!` the future.
pub trait AsyncCall<C: Channel, R: Role>: Sized {
    type Output;
    /// What the future owns.
    type State;
    /// What it borrows: a batch's collection, or else an empty array.
    type Items;
    const NAME: &'static str;

    /// The common case, which may fail for any reason.
    fn fast(_: &mut ChannelFuture<'_, C, R, Self>) -> Option<Self::Output> {
        None
    }

    fn poll(call: &mut ChannelFuture<'_, C, R, Self>, waker: &Waker) -> Poll<Self::Output>;

    fn cancel(call: &mut ChannelFuture<'_, C, R, Self>) {
        call.stage.cancel(call.link, &mut None);
    }

    /// Adds to what `Debug` shows.
    fn describe(_: &ChannelFuture<'_, C, R, Self>, _: &mut fmt::DebugStruct<'_, '_>) {}
}

/// The future of a channel's call `A`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future sends or receives nothing unless it is awaited"]
pub struct ChannelFuture<'a, C: Channel, R: Role, A: AsyncCall<C, R>> {
    // It is the link and not the handle, so that a future is `Send` for a handle that is not `Sync`.
    pub(super) link: &'a Link<C, R>,
    pub(super) stage: Stage<C>,
    pub(super) state: A::State,
    pub(super) items: &'a mut A::Items,
}

impl<C: Channel, R: Role, A: AsyncCall<C, R>> Unpin for ChannelFuture<'_, C, R, A> {}
impl<C: Channel, R: Role, A: AsyncCall<C, R>> UnwindSafe for ChannelFuture<'_, C, R, A> where
    A::State: UnwindSafe
{
}

impl<'a, C: Channel, R: Role, A: AsyncCall<C, R>> ChannelFuture<'a, C, R, A> {
    /// A handle that is alone on its side must be borrowed exclusively for `'a`.
    pub(crate) fn new(link: &'a Link<C, R>, state: A::State, items: &'a mut A::Items) -> Self {
        Self { link, stage: Stage::New, state, items }
    }

    #[cold]
    #[inline(never)]
    fn poll_slowly(&mut self, waker: &Waker) -> Poll<A::Output> {
        assert!(!self.stage.is_done(), "a channel future was polled after it completed");
        A::poll(self, waker)
    }
}

impl<C: Channel, R: Role, A: AsyncCall<C, R>> Future for ChannelFuture<'_, C, R, A> {
    type Output = A::Output;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<A::Output> {
        let may_go = !Link::<C, R>::IS_SLOW && self.stage.may_go(self.link);
        let output = match if may_go { A::fast(&mut self) } else { None } {
            Some(output) => output,
            None => ready!(self.poll_slowly(context.waker())),
        };
        self.stage = Stage::Done;
        Poll::Ready(output)
    }
}

#[cfg(feature = "stream")]
impl<C: Channel, R: Role, A: AsyncCall<C, R>> futures_core::FusedFuture
    for ChannelFuture<'_, C, R, A>
{
    fn is_terminated(&self) -> bool {
        self.stage.is_done()
    }
}

impl<C: Channel, R: Role, A: AsyncCall<C, R>> Drop for ChannelFuture<'_, C, R, A> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Stage::Waiting(_) = self.stage {
            cold_path();
            A::cancel(self);
        }
    }
}

impl<C: Channel, R: Role, A: AsyncCall<C, R>> fmt::Debug for ChannelFuture<'_, C, R, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct(A::NAME);
        if !C::IS_OPAQUE {
            A::describe(self, &mut fields);
        }
        fields.finish_non_exhaustive()
    }
}
