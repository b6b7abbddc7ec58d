//! Where the calls of this crate's handles part from those of a typed channel: at a rendezvous or a timer.

use std::marker::PhantomData;
use std::task::{Poll, Waker};

use ringway_channel::wait::{Limit, Outcome};
use ringway_channel::{Channel, Role, TimerStatus, Wait};
use ringway_primitives::Miss;

use crate::flavor::AnyFlavor;
use crate::rendezvous::{Visit, meet};
use crate::timer::{Alarm, TimerOf};

/// Marks the handles of this crate.
pub struct Any<T>(PhantomData<T>);

pub(crate) type Link<T, R> = ringway_channel::Link<Any<T>, R>;

// SAFETY: a timer is always `Send` and `Sync`.
unsafe impl<T> Channel for Any<T> {
    type Item = T;
    type Flavor = AnyFlavor<T>;
    type Timer = TimerOf<T>;
    type Own = (Visit, Alarm);
    type SendError<U> = crate::SendError<U>;
    type TrySendError = crate::TrySendError<T>;
    type SendTimeoutError = crate::SendTimeoutError<T>;
    type RecvError = crate::RecvError;
    type TryRecvError = crate::TryRecvError;
    type RecvTimeoutError = crate::RecvTimeoutError;

    const IS_OPAQUE: bool = true;

    fn block<R: Role>(link: &Link<T, R>, item: &mut Option<T>, limit: &Limit) -> Option<Outcome> {
        match link {
            Link::Timer(timer) => Some(timer.fill(item, timer.recv(limit))),
            _ => meet(link, item, &mut Visit::default(), |party| party.block(limit)),
        }
    }

    #[inline(always)]
    fn poll<R: Role>(
        link: &Link<T, R>,
        Wait(waiter, (visit, alarm)): &mut Wait<Self>,
        item: &mut Option<T>,
        waker: &Waker,
    ) -> Option<Poll<bool>> {
        match link {
            Link::Timer(timer) => match timer.fill(item, timer.poll(waiter, alarm, waker)) {
                Err(Miss::WouldBlock) => Some(Poll::Pending),
                outcome => Some(Poll::Ready(outcome.is_ok())),
            },
            _ => meet(link, item, visit, |party| party.poll(waiter, waker)),
        }
    }

    fn cancel<R: Role>(link: &Link<T, R>, wait: &mut Wait<Self>, item: &mut Option<T>) {
        match link {
            Link::Timer(timer) => timer.cancel(&mut wait.0),
            _ => _ = meet(link, item, &mut wait.1.0, |party| party.cancel()),
        }
    }

    fn timer_status(timer: &TimerOf<T>) -> TimerStatus {
        timer.status()
    }

    fn close_timer(timer: &TimerOf<T>) {
        timer.close();
    }
}
