//! Choosing one of several operations, and waiting until there is one.
//!
//! ```text
//!  try each arm -> stay awake -> +-> try each arm, and stand among its channel's waiters
//!                                |   sit at each rendezvous, under one claim
//!                                |   sleep
//!                                +-- withdraw the claim, unless a partner has chosen a seat
//! ```
//!
//! Invariant: the selection begins an operation itself only while it has no open claim, so exactly
//! one is begun. Each place that it leaves passes on a wake that it has not used.

use std::time::Instant;

use ringway_channel::wait::{Key, Parker, Place, Style};
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Acquire;
use ringway_primitives::sync::fence;

use super::arm::{Arm, Goal};
use super::order::Order;
use super::token::Token;
use crate::flavor::Claim;

/// An arm, and the index by which the caller knows it.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub(super) arm: &'a dyn Arm,
    pub(super) index: usize,
}

/// An operation that has begun.
pub(super) type Chosen<'a> = (Entry<'a>, Token);

/// Returns `None` if no arm is ready by the deadline. [`Goal::Attempt`] does not wait at all.
#[inline]
pub(super) fn run<'a>(
    entries: &mut [Entry<'a>],
    order: Order,
    goal: Goal,
    deadline: Option<Instant>,
) -> Option<Chosen<'a>> {
    loop {
        let chosen = match try_each(entries, order, goal) {
            None if goal != Goal::Attempt => wait(entries, order, goal, deadline),
            chosen => chosen,
        };
        match chosen.or_else(|| look_again(entries, order, goal))? {
            (entry, Token::Bound(seat)) if !entry.arm.sends() => {
                if let Some(token) = entry.arm.settle(seat) {
                    return Some((entry, token));
                }
            }
            chosen => return Some(chosen),
        }
    }
}

#[inline]
pub(super) fn try_each<'a>(
    entries: &mut [Entry<'a>],
    order: Order,
    goal: Goal,
) -> Option<Chosen<'a>> {
    order.find(entries, |entry| Some((*entry, entry.arm.try_select(goal)?)))
}

/// Follows a look that found nothing, which may have missed a ready arm although there always was one:
/// an item can come to an arm that has been tried while a rival takes that of the next.
///
/// While no item leaves a channel, one found empty was so before, and one found full stays so. So with
/// no traffic around two looks, no arm was ready between them. Without sends, one look is enough.
#[inline(never)]
pub(super) fn look_again<'a>(
    entries: &mut [Entry<'a>],
    order: Order,
    goal: Goal,
) -> Option<Chosen<'a>> {
    /// Rivals that keep getting there first must not keep the call from returning.
    const ROUNDS: usize = 8;

    if entries.len() < 2 {
        return None;
    }
    let looks = 1 + usize::from(entries.iter().any(|entry| entry.arm.sends()));
    let traffic = |entries: &[Entry<'_>]| {
        entries.iter().map(|entry| entry.arm.traffic()).fold(0, Seq::wrapping_add)
    };
    let mut before = traffic(entries);
    for _ in 0..ROUNDS {
        // Acquire: pairs with the pops that have been counted, so the looks see what came before them.
        fence(Acquire);
        let chosen = (0..looks).find_map(|_| try_each(entries, order, goal));
        if chosen.is_some() {
            return chosen;
        }
        let after = traffic(entries);
        if std::mem::replace(&mut before, after) == after {
            break;
        }
    }
    None
}

#[cold]
fn wait<'a>(
    entries: &mut [Entry<'a>],
    order: Order,
    goal: Goal,
    deadline: Option<Instant>,
) -> Option<Chosen<'a>> {
    let facts = || entries.iter().map(|entry| entry.arm.facts());
    let sits = goal == Goal::Operation && facts().any(|facts| facts.is_rendezvous);
    let until = facts().filter_map(|facts| facts.due).chain(deadline).min();
    // The first arm that has a way to wait lends it to the selection.
    let lender = entries.iter().find_map(|entry| Some((entry.arm, entry.arm.facts().style?)));
    let Some((lender, style)) = lender else { return sleep(entries, order, goal, deadline, None) };
    // A partner can find only a selection that has sat down, so that one stays awake in its seats.
    if sits {
        return sleep(entries, order, goal, deadline, Some((lender, style)));
    }
    let mut chosen = None;
    style.stay_awake(
        until,
        || lender.traffic(),
        || {
            chosen = try_each(entries, order, goal);
            chosen.is_some()
        },
    );
    chosen.or_else(|| style.asleep(|| sleep(entries, order, goal, deadline, None)))
}

/// One arm's standing with its channel.
struct Standing<'a> {
    entry: Entry<'a>,
    place: Place,
    seat: Option<Key>,
}

impl Drop for Standing<'_> {
    fn drop(&mut self) {
        self.entry.arm.leave(&mut self.place);
    }
}

/// `seated` is how the selection waits in its seats, if it takes any.
fn sleep<'a>(
    entries: &[Entry<'a>],
    order: Order,
    goal: Goal,
    deadline: Option<Instant>,
    seated: Option<(&dyn Arm, &Style)>,
) -> Option<Chosen<'a>> {
    let stand = |&entry| Standing { entry, place: Place::default(), seat: None };
    let standings = &mut entries.iter().map(stand).collect::<Vec<_>>()[..];
    Parker::with(|parker| {
        loop {
            let mut is_held = false;
            let chosen = order.find(standings, |Standing { entry, place, .. }| {
                let token = entry.arm.advance(goal, place, parker.waker());
                Some((*entry, token.map_err(|held| is_held |= held).ok()?))
            });
            if chosen.is_some() || deadline.is_some_and(|deadline| deadline <= Instant::now()) {
                return chosen;
            }
            let due = standings.iter().filter_map(|standing| standing.entry.arm.facts().due);
            let until = due.chain(deadline).min();
            let mut has_time = true;
            let mut doze = || {
                has_time = match seated {
                    _ if is_held => parker.nap(until),
                    Some((arm, style)) => style.wait_for_wake(parker, until, || arm.traffic()),
                    None => parker.sleep(until),
                };
            };
            match seated {
                None => doze(),
                Some(_) => {
                    if let Some(chosen) = sit_and(standings, parker, doze) {
                        return Some(chosen);
                    }
                }
            }
            // Loom has no clock, and a timed sleep there runs out at once.
            if cfg!(loom) && !has_time {
                return None;
            }
        }
    })
}

/// Sits at each rendezvous for the length of `doze`, and returns the seat that a partner has chosen.
fn sit_and<'a>(
    standings: &mut [Standing<'a>],
    parker: &Parker,
    doze: impl FnOnce(),
) -> Option<Chosen<'a>> {
    let claim = Claim::new();
    let sit = |(position, standing): (usize, &mut Standing<'_>)| {
        standing.entry.arm.sit(&claim, position, parker.waker()).map(|seat| standing.seat = seat)
    };
    if standings.iter_mut().enumerate().try_for_each(sit).is_ok() {
        doze();
    }
    claim.withdraw();
    // Only the chosen seat has anything to show, and all of them have to go.
    let stand_up = |Standing { entry, seat, .. }: &mut Standing<'a>| {
        Some((*entry, entry.arm.stand_up(seat.take()?)?))
    };
    standings.iter_mut().filter_map(stand_up).fold(None, |_, chosen| Some(chosen))
}
