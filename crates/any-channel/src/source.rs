//! What a receiver takes its items from, and the one place where its calls tell the kinds apart.

use std::sync::Arc;
use std::task::{Poll, Waker, ready};
use std::time::Instant;

use ringway_channel::Side::Receivers;
use ringway_channel::wait::{Interest, Stop};
use ringway_channel::{Blocks, Half, Receives, RecvHalf, SideRef};
use ringway_primitives::Miss;

use crate::calls::{self, Wait};
use crate::flavor::{Any, Chan, meet};
use crate::timer::{IsInstant, Timer, sleep_until};
use crate::{RecvError, WaitStrategy};

pub enum Source<T> {
    Channel(SideRef<Any<T>, Receives>, WaitStrategy),
    Timer(Arc<Timer>, IsInstant<T>),
    Never,
}

impl<T> Source<T> {
    #[inline(always)]
    pub(crate) fn chan(&self) -> Option<&Chan<T>> {
        if let Self::Channel(chan, _) = self { Some(chan) } else { None }
    }

    /// Makes an item that was taken and not used the next to be received.
    pub(crate) fn put_back(&self, item: &mut Option<T>) {
        match self {
            Self::Channel(chan, _) => {
                if meet(chan, Receivers, item, |party| party.put_back()).is_none() {
                    chan.flavor().put_back(item);
                    chan.after_push(1);
                }
            }
            Self::Timer(timer, proof) => {
                item.iter().for_each(|due| timer.put_back(proof.instant(due)))
            }
            Self::Never => {}
        }
    }
}

impl<T> Blocks for Source<T> {
    type Item = T;

    #[inline]
    fn attempt(&self, item: &mut Option<T>) -> bool {
        let chan = self.chan().filter(|chan| !chan.flavor().is_rendezvous());
        // SAFETY: the channel may have many receivers.
        chan.is_some_and(|chan| unsafe { Half::<Receives>::attempt(chan, item) })
    }

    #[inline]
    fn try_exactly(&self, item: &mut Option<T>) -> bool {
        match self {
            Self::Channel(chan, strategy) => {
                calls::try_exactly::<T, Receives>(chan, *strategy, item)
            }
            Self::Timer(timer, proof) => {
                timer.try_recv(false).map(|due| *item = Some(proof.item(due))) == Err(Miss::Closed)
            }
            Self::Never => false,
        }
    }

    #[inline(never)]
    fn block(&self, item: &mut Option<T>, deadline: Option<Instant>) -> Result<(), Stop> {
        match self {
            Self::Channel(chan, strategy) => {
                calls::block::<T, Receives>(chan, *strategy, item, deadline)
            }
            Self::Timer(timer, proof) => {
                timer.recv(deadline).map(|due| *item = Some(proof.item(due)))
            }
            Self::Never => {
                sleep_until(deadline);
                Err(Stop::Timeout)
            }
        }
    }
}

impl<T> Half<Receives> for Source<T> {
    type Item = T;
    type Wait = Wait;

    #[inline(always)]
    fn is_woken(&self, wait: &Wait) -> bool {
        self.chan().is_some_and(|chan| Half::<Receives>::is_woken(chan, &wait.waiter))
    }

    #[inline]
    unsafe fn attempt(&self, item: &mut Option<T>) -> bool {
        Blocks::attempt(self, item)
    }

    #[inline(always)]
    unsafe fn poll(
        &self,
        wait: &mut Wait,
        item: &mut Option<T>,
        interest: Interest,
        waker: &Waker,
    ) -> Poll<bool> {
        match self {
            Self::Channel(chan, _) => calls::poll::<T, Receives>(chan, wait, item, interest, waker),
            Self::Timer(timer, proof) => {
                let due = ready!(timer.poll(&mut wait.waiter, &mut wait.timer, waker));
                *item = due.map(|due| proof.item(due));
                Poll::Ready(due.is_some())
            }
            Self::Never => Poll::Pending,
        }
    }

    fn cancel(&self, wait: &mut Wait, item: &mut Option<T>) {
        match self {
            Self::Channel(chan, _) => calls::cancel::<T, Receives>(chan, wait, item),
            Self::Timer(timer, _) => timer.cancel(&mut wait.waiter, &mut wait.timer),
            Self::Never => {}
        }
    }
}

impl<T> RecvHalf for Source<T> {
    type Error = RecvError;

    #[inline(always)]
    unsafe fn fast_recv(&self) -> Option<T> {
        // SAFETY: the channel may have many receivers.
        unsafe { self.chan()?.fast_recv() }
    }

    #[inline]
    unsafe fn accept_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        // SAFETY: the channel may have many receivers.
        self.chan().map_or(0, |chan| unsafe { chan.accept_batch(items, max) })
    }
}

impl<T> Clone for Source<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Channel(chan, strategy) => Self::Channel(chan.clone(), *strategy),
            Self::Timer(timer, proof) => Self::Timer(timer.clone(), proof.again()),
            Self::Never => Self::Never,
        }
    }
}
