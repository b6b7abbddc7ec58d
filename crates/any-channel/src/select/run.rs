//! Choosing one of several operations, and waiting until there is one.
//!
//! ```text
//!  try each arm -> stay awake -> +-> join the waiters of each queue and timer
//!                                |   join the line of each rendezvous
//!                                |   sleep
//!                                |   leave those lines, where a partner may have chosen an arm
//!                                +-- try each arm
//! ```
//!
//! Invariant: exactly one operation is begun. A partner at a rendezvous has to claim the selection's thread,
//! which the first wake from any arm does too, and the selection begins one itself only after it has left
//! every line. So of two things that happen in turn to a sleeping selection, the first wins.

use std::cell::Cell;
use std::time::Instant;

use ringway_channel::Side::Senders;
use ringway_channel::wait::{Blocking, Interest, Limit, Parker, ScopedWaiter, Waiter};
use ringway_channel::wait::{Ticket, earliest, has_passed, is_past};
use ringway_primitives::Miss;
use ringway_primitives::pause::Backoff;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Acquire;
use ringway_primitives::sync::fence;

use super::arm::{Arm, Port, Turn};
use super::order::{Order, draw};
use super::token::{Parcel, Token};
use crate::WaitStrategy;
use crate::rendezvous::{delist, enlist, is_enlisting};

/// With more arms than this, a look at them all costs too much to repeat before a sleep.
const MOST_ARMS_AWAKE: usize = 8;

/// An arm, and the index by which the caller knows it.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub(super) arm: &'a dyn Arm,
    pub(super) index: usize,
}

/// An operation that has begun: the position of its entry, and its token.
pub(super) type Chosen = (usize, Token);

/// One selection.
pub(super) struct Plan {
    pub(super) order: Order,
    /// Whether it begins an operation, or only finds one that is ready.
    pub(super) begins: bool,
    /// If not, it is like a `try_` call: exact, and free to overtake waiters.
    pub(super) waits: bool,
    pub(super) deadline: Option<Instant>,
    /// Where the chosen arm may leave its item.
    pub(super) parcel: Cell<Parcel>,
}

/// Makes a [`Registration`] for each arm, on the stack or on the heap, and calls [`Plan::sleep`].
pub(super) type Sleep = for<'a> fn(&Plan, &[Entry<'a>]) -> Option<Chosen>;

/// One arm's place with its channel, while the selection sleeps.
#[derive(Default)]
pub(super) struct Registration<'a> {
    /// Dropping it passes on a wake that the selection has not used.
    waiter: Option<ScopedWaiter<'a>>,
    ticket: Option<Ticket>,
}

impl Plan {
    #[inline]
    pub(super) fn new(order: Order, limit: Limit) -> Self {
        let parcel = Cell::new(Parcel::EMPTY);
        Self { order, begins: true, waits: limit.waits(), deadline: limit.deadline(), parcel }
    }

    /// Chooses an operation. A receive that meets another selection at a rendezvous waits for its item.
    pub(super) fn run(&self, entries: &mut [Entry<'_>], sleep: Sleep) -> Option<Chosen> {
        loop {
            let (position, token) = self.choose(entries, sleep)?;
            let Token::Met(ticket) = token else { return Some((position, token)) };
            if let Some(token) = entries[position].arm.collect(ticket, &self.parcel) {
                return Some((position, token));
            }
        }
    }

    /// The same, but such a receive is left with the promise.
    #[inline(always)]
    pub(super) fn choose(&self, entries: &mut [Entry<'_>], sleep: Sleep) -> Option<Chosen> {
        let turn = if self.waits { Turn::Defers } else { Turn::Overtakes };
        match self.try_each(entries, turn) {
            None if self.waits && !has_passed(self.deadline) => self.wait(entries, sleep),
            None => self.look_again(entries),
            chosen => chosen,
        }
    }

    /// Tries the arms in the plan's order. The fair one is a shuffle, drawn as far as it is needed: a
    /// random start would favour the arm after a run of idle ones.
    #[inline(always)]
    fn try_each(&self, entries: &mut [Entry<'_>], turn: Turn) -> Option<Chosen> {
        if self.order == Order::Biased {
            return self.try_first(entries, turn);
        }
        for position in 0..entries.len() {
            draw(&mut entries[position..]);
            if let Ok(token) = self.try_arm(entries[position].arm, turn) {
                return Some((position, token));
            }
        }
        None
    }

    /// Takes an arm only if, once it has been seen to be ready, none before it is. Otherwise something
    /// could come to an earlier arm and then to this one, both between two looks.
    #[inline(never)]
    fn try_first(&self, entries: &[Entry<'_>], turn: Turn) -> Option<Chosen> {
        let is_ready = |&position: &usize| entries[position].arm.why() != Miss::WouldBlock;
        // Arms before `first` seem ready and yet cannot be had.
        let (mut first, mut position) = (0, 0);
        while position < entries.len() {
            if position > first {
                position = (position..entries.len()).find(is_ready)?;
                while let Some(earlier) = (first..position).find(is_ready) {
                    position = earlier;
                }
            }
            let arm = entries[position].arm;
            match self.try_arm(arm, turn) {
                Ok(token) => return Some((position, token)),
                // A rendezvous hides some partners from a waker.
                Err(Miss::WouldBlock) if !is_enlisting() || arm.why() == Miss::WouldBlock => {}
                Err(_) => first = position + 1,
            }
            position += 1;
        }
        None
    }

    #[inline(always)]
    fn try_arm(&self, arm: &dyn Arm, turn: Turn) -> Result<Token, Miss> {
        if !self.begins {
            return (arm.why() != Miss::WouldBlock)
                .then_some(Token::Nothing)
                .ok_or(Miss::WouldBlock);
        }
        match arm.begin(turn, &self.parcel) {
            Err(Miss::Busy) => self.try_busy_arm(arm, turn),
            outcome => outcome,
        }
    }

    /// Follows an attempt that met a starving waiter, or a call that is half done. Behind such a call may
    /// be items whose sends have returned, so an exact or biased selection waits it out.
    #[cold]
    #[inline(never)]
    fn try_busy_arm(&self, arm: &dyn Arm, mut turn: Turn) -> Result<Token, Miss> {
        if let (Turn::Defers, Port::Channel(blocking, _)) = (turn, arm.port()) {
            let blocking = Blocking { deadline: self.deadline, ..blocking };
            blocking.step_aside_if_due(&mut Waiter::default(), || arm.why());
            turn = Turn::Overtakes;
        }
        let is_patient = || !self.waits || self.order == Order::Biased && !is_past(self.deadline);
        let mut backoff = Backoff::new();
        loop {
            match arm.begin(turn, &self.parcel) {
                Err(Miss::Busy) if backoff.spin() => {}
                Err(Miss::Busy) if is_patient() => backoff.wait(),
                outcome => return outcome,
            }
        }
    }

    /// Follows a look that found nothing, which may have missed a ready arm although there always was one:
    /// an item can come to an arm that has been tried while a rival takes that of the next.
    ///
    /// While no item leaves a channel, one found empty was so before, and one found full stays so. So with
    /// no traffic around two looks, no arm was ready between them. Without sends, one look is enough.
    #[inline(never)]
    fn look_again(&self, entries: &mut [Entry<'_>]) -> Option<Chosen> {
        /// Rivals that keep getting there first must not keep the call from returning.
        const ROUNDS: usize = 8;

        if entries.len() < 2 {
            return None;
        }
        let sends = |port| matches!(port, Port::Channel(Blocking { side: Senders, .. }, _));
        let looks = 1 + usize::from(entries.iter().any(|entry| sends(entry.arm.port())));
        let traffic = |entries: &[Entry<'_>]| {
            entries.iter().map(|entry| entry.arm.traffic()).fold(0, Seq::wrapping_add)
        };
        let mut before = traffic(entries);
        for _ in 0..ROUNDS {
            // Acquire: pairs with the pops that have been counted, so the looks see what came before them.
            fence(Acquire);
            let chosen = (0..looks).find_map(|_| self.try_each(entries, Turn::Overtakes));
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

    /// The first arm that is a channel says how the selection waits.
    #[cold]
    #[inline(never)]
    fn wait(&self, entries: &mut [Entry<'_>], sleep: Sleep) -> Option<Chosen> {
        let Some((arm, blocking)) = first_channel(entries) else { return sleep(self, entries) };
        // A partner can find only a selection that is in line, so that one stays awake there.
        if blocking.strategy == WaitStrategy::Sleep && entries.len() > MOST_ARMS_AWAKE
            || entries.iter().any(|entry| self.enlists(entry.arm.port()))
        {
            return sleep(self, entries);
        }
        let dues = entries.iter().filter_map(|entry| due(entry.arm.port()));
        let blocking = Blocking { deadline: dues.chain(self.deadline).min(), ..blocking };
        let mut chosen = None;
        blocking.stay_awake(&|| arm.traffic(), &mut || {
            chosen = self.try_each(entries, Turn::Defers);
            chosen.is_some()
        });
        chosen.or_else(|| blocking.asleep(|| sleep(self, entries)))
    }

    /// Sleeps until an arm is chosen, or the time runs out. A fair selection has been shuffled by now.
    pub(super) fn sleep<'a>(
        &self,
        entries: &[Entry<'a>],
        places: &mut [Registration<'a>],
    ) -> Option<Chosen> {
        Parker::with(|parker| {
            let mut is_stuck = false;
            loop {
                parker.reset();
                let (mut until, mut is_idle, mut enlists) = (self.deadline, true, false);
                for (entry, place) in entries.iter().zip(&mut *places) {
                    let port = entry.arm.port();
                    enlists |= self.enlists(port);
                    is_idle &= self.enlists(port) || self.listen(entry.arm, place, parker);
                    until = earliest(until, due(port));
                }
                if !is_idle {
                    // An arm that stays busy has a call half done, which may wake nobody.
                    _ = is_stuck && parker.nap(until);
                } else if !enlists {
                    parker.sleep(until);
                } else if let chosen @ Some(_) = sleep_in_line(entries, places, parker, until) {
                    return chosen;
                }
                is_stuck = !is_idle;
                let chosen = self.try_after_sleep(entries, places, parker);
                if chosen.is_some() || is_past(self.deadline) {
                    return chosen;
                }
            }
        })
    }

    /// Has `parker` woken when the arm is ready. Returns `false` if it may be already.
    fn listen<'a>(&self, arm: &'a dyn Arm, place: &mut Registration<'a>, parker: &Parker) -> bool {
        let (waiters, takes) = match arm.port() {
            Port::Channel(blocking, _) => (Some(blocking.waiters()), self.begins),
            Port::Timer(timer) => (timer.waiters(), false),
        };
        let Some(waiters) = waiters else { return true };
        let interest = if takes { Interest::Exclusive } else { Interest::Watch };
        let new = || ScopedWaiter(Waiter::new(interest), waiters);
        let ScopedWaiter(waiter, _) = place.waiter.get_or_insert_with(new);
        waiter.refresh(waiters, &parker.waker);
        waiter.listen(waiters, &parker.waker, || arm.why()) == Miss::WouldBlock
    }

    /// A fair selection tries the arms that have woken it first, which spares it the idle ones.
    fn try_after_sleep(
        &self,
        entries: &[Entry<'_>],
        places: &mut [Registration<'_>],
        parker: &Parker,
    ) -> Option<Chosen> {
        for ScopedWaiter(waiter, waiters) in places.iter_mut().flat_map(|place| &mut place.waiter) {
            waiter.refresh(waiters, &parker.waker);
        }
        let try_arm = |position: usize| {
            Some((position, self.try_arm(entries[position].arm, Turn::Woken).ok()?))
        };
        let is_woken =
            |&at: &usize| places[at].waiter.as_ref().is_some_and(|it| it.0.is_notified());
        let (position, token) = match self.order {
            Order::Biased => self.try_first(entries, Turn::Woken),
            Order::Fair => {
                (0..entries.len()).filter(is_woken).chain(0..entries.len()).find_map(try_arm)
            }
        }?;
        places[position].waiter.iter_mut().for_each(|it| it.0.finish(it.1));
        Some((position, token))
    }

    fn enlists(&self, port: Port<'_>) -> bool {
        self.begins && matches!(port, Port::Channel(_, Some(_)))
    }
}

/// Sleeps in the line of each rendezvous, and returns the arm that a partner has chosen.
fn sleep_in_line(
    entries: &[Entry<'_>],
    places: &mut [Registration<'_>],
    parker: &Parker,
    deadline: Option<Instant>,
) -> Option<Chosen> {
    let is_in_line = entries.iter().zip(&mut *places).all(|(entry, place)| {
        let Port::Channel(blocking, Some(lines)) = entry.arm.port() else { return true };
        place.ticket = enlist(lines, &blocking, parker);
        place.ticket.is_some()
    });
    if let Some((arm, blocking)) = first_channel(entries).filter(|_| is_in_line) {
        Blocking { deadline, ..blocking }.wait_for_wake(parker, &|| arm.traffic());
    }
    parker.unparker.claim();
    // At most one has been chosen, and all the others have to go.
    let mut chosen = None;
    for (position, (entry, place)) in entries.iter().zip(places).enumerate() {
        if let (Some(ticket), Port::Channel(at, Some(lines))) =
            (place.ticket.take(), entry.arm.port())
        {
            chosen = delist(lines, at.side, ticket).map(|it| (position, Token::Met(it))).or(chosen);
        }
    }
    chosen
}

/// When a timer's next item is due.
fn due(port: Port<'_>) -> Option<Instant> {
    if let Port::Timer(timer) = port { timer.due() } else { None }
}

fn first_channel<'a>(entries: &[Entry<'a>]) -> Option<(&'a dyn Arm, Blocking<'a>)> {
    entries.iter().find_map(|entry| match entry.arm.port() {
        Port::Channel(blocking, _) => Some((entry.arm, blocking)),
        _ => None,
    })
}
