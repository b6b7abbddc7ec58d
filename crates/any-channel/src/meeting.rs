//! Waiting at a rendezvous, as a thread or as a task.

use std::task::{Poll, Waker};
use std::time::Instant;

use ringway_channel::wait::{Key, Parker, Stop, Style};
use ringway_channel::{Flavor, Receives, Sends};

use crate::flavor::{Caller, Chan, Kind, Met, Rendezvous, Side};

/// One side of a channel that is a rendezvous.
pub(crate) struct Meeting<'a, T> {
    chan: &'a Chan<T>,
    pub(crate) room: &'a Rendezvous<T>,
    pub(crate) side: Side,
}

impl<'a, T> Meeting<'a, T> {
    #[inline(always)]
    pub(crate) fn of(chan: &'a Chan<T>, side: Side) -> Option<Self> {
        let Kind::Rendezvous(room) = &chan.flavor().kind else { return None };
        Some(Self { chan, room, side })
    }

    /// Meets a partner that is waiting. If there is none, and `waker` is given, takes a seat.
    pub(crate) fn arrive(
        &self,
        caller: Caller,
        item: &mut Option<T>,
        waker: Option<&Waker>,
    ) -> Met {
        let met = match self.side {
            Side::Senders => self.room.send(item, waker.cloned()),
            Side::Receivers => self.room.receive(caller, item, waker.cloned()),
        };
        if let Met::Seated(_) = met {
            self.announce();
        }
        met
    }

    /// Tells those who watch the other side, and have no seat, that a partner is there.
    pub(crate) fn announce(&self) {
        match self.side {
            Side::Senders => self.chan.waiters::<Receives>().notify(1),
            Side::Receivers => self.chan.waiters::<Sends>().notify(1),
        }
    }

    /// Carries a task's call on. `Ready` says whether the item has changed hands.
    pub(crate) fn poll(
        &self,
        seat: &mut Option<Key>,
        item: &mut Option<T>,
        waker: &Waker,
    ) -> Poll<bool> {
        loop {
            let met = match *seat {
                Some(key) => self.room.poll(self.side, key, item, waker),
                None => self.arrive(Caller::Task, item, Some(waker)),
            };
            *seat = None;
            match met {
                Met::Done | Met::Closed => return Poll::Ready(met == Met::Done),
                Met::Seated(key) | Met::Bound(key) => *seat = Some(key),
                Met::Nobody => continue,
            }
            return Poll::Pending;
        }
    }

    /// Blocks until the item has changed hands.
    pub(crate) fn block(
        &self,
        item: &mut Option<T>,
        style: &Style,
        deadline: Option<Instant>,
    ) -> Result<(), Stop> {
        Parker::with(|parker| {
            loop {
                let has_time = deadline.is_none_or(|deadline| Instant::now() < deadline);
                let met = self.arrive(Caller::Thread, item, has_time.then(|| parker.waker()));
                match self.sit_out(met, item, parker, style, deadline)? {
                    Met::Done => return Ok(()),
                    Met::Closed => return Err(Stop::Closed),
                    _ if met == Met::Nobody => return Err(Stop::Timeout),
                    _ => {}
                }
            }
        })
    }

    /// Like [`block`](Self::block) with no time left. It reads the clock only if it has to wait for a
    /// selection that it has met.
    pub(crate) fn try_once(&self, item: &mut Option<T>, style: &Style) -> Result<(), Stop> {
        let mut met = self.arrive(Caller::Thread, item, None);
        if met == Met::Nobody {
            return Err(Stop::Timeout);
        }
        if !matches!(met, Met::Done | Met::Closed) {
            let now = Some(Instant::now());
            met = Parker::with(|parker| self.sit_out(met, item, parker, style, now))?;
        }
        match met {
            Met::Done => Ok(()),
            Met::Closed => Err(Stop::Closed),
            _ => self.block(item, style, Some(Instant::now())),
        }
    }

    /// Blocks for as long as `met` is a seat, and returns what came of it. One that is bound to a
    /// partner has no deadline.
    pub(crate) fn sit_out(
        &self,
        mut met: Met,
        item: &mut Option<T>,
        parker: &Parker,
        style: &Style,
        deadline: Option<Instant>,
    ) -> Result<Met, Stop> {
        let mut has_waker = matches!(met, Met::Seated(_));
        while let Met::Seated(key) | Met::Bound(key) = met {
            let deadline = deadline.filter(|_| met == Met::Seated(key));
            let traffic = || self.chan.flavor().traffic();
            if has_waker && !style.wait_for_wake(parker, deadline, traffic) {
                met = self.room.try_leave(self.side, key, item);
                if met == Met::Nobody {
                    return Err(Stop::Timeout);
                }
            } else {
                met = self.room.poll(self.side, key, item, parker.waker());
                has_waker = true;
            }
        }
        Ok(met)
    }
}
