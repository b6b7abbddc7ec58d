//! One random program, and what is checked along it.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::Wake;
use std::thread;

use fastrand::Rng;

use super::call::{Ending, OwnedCall};
use super::items::{Fate, Record};
use super::{Channel, End, Items, Outcome, Way};

const STEPS: usize = 60;
const MOST_HANDLES: usize = 6;
/// More polls than a few calls can need to settle.
const MOST_POLLS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Send,
    Receive,
}

const SIDES: [Side; 2] = [Side::Send, Side::Receive];

impl Side {
    fn other(self) -> Self {
        SIDES[1 - self as usize]
    }
}

/// A waker, which is known by its index in `Program::wakers`.
#[derive(Default)]
struct Flag(AtomicBool);

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

/// The owner of one handle.
#[derive(Clone, Copy)]
struct Task {
    id: usize,
    side: Side,
    waker: usize,
    /// The waker of a `poll_recv` that it has not come back to.
    abandoned: Option<usize>,
}

struct Waiter {
    task: Task,
    way: Way,
    call: OwnedCall,
    sends: Range<usize>,
    /// Whether it is left unpolled when it is woken.
    is_idle: bool,
}

struct Program<'a> {
    channel: &'a Channel,
    seed: u64,
    random: Rng,
    log: Vec<String>,
    capacity: Option<usize>,
    is_closed: bool,
    tasks_made: usize,
    /// The tasks that are not in a call.
    free: Vec<(Task, Box<dyn End>)>,
    waiters: Vec<Waiter>,
    forgotten: Vec<Task>,
    wakers: Vec<Arc<Flag>>,
    record: Record,
}

pub(super) fn run(channel: &Channel, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let (ends, capacity) = (channel.open)([1, 1, 2, 3, 9][random.usize(..5)]);
    // Each program has habits of its own.
    let weights = [12, 6, 4, 4, 3, 2, 2, 1, 1].map(|most| random.usize(most / 3..=most));
    let steps: [fn(&mut Program<'_>, Side) -> Option<()>; 9] = [
        |program, side| program.start_any(side),
        |program, _| program.settle(),
        |program, side| program.overtake(side),
        |program, side| program.poll_any(side),
        |program, side| program.cancel(side, Ending::Drop),
        |program, side| program.toggle_idle(side),
        |program, side| program.change_handles(side),
        |program, side| program.cancel(side, Ending::Forget),
        |program, side| program.close_rarely(side),
    ];
    let steps = Vec::from_iter((0..9).flat_map(|step| [steps[step]].repeat(weights[step])));
    let mut program = Program {
        channel,
        seed,
        random,
        log: Vec::new(),
        capacity,
        is_closed: false,
        tasks_made: 0,
        free: Vec::new(),
        waiters: Vec::new(),
        forgotten: Vec::new(),
        wakers: Vec::new(),
        record: Record::new(),
    };
    for (side, end) in SIDES.into_iter().zip(ends) {
        let clones = Vec::from_iter((0..program.random.usize(1..5)).flat_map(|_| end.duplicate()));
        clones.into_iter().chain([end]).for_each(|end| program.add_task(side, end));
    }
    for _ in 0..STEPS {
        let (step, side) = (program.random.usize(..steps.len()), program.random.usize(..2));
        steps[step](&mut program, SIDES[side]);
        program.check_wakers();
    }
    program.finish();
}

/// The steps. One that finds nothing to act on returns `None`.
impl Program<'_> {
    fn start_any(&mut self, side: Side) -> Option<()> {
        self.start(side, |_| true).map(drop)
    }

    /// Takes what a waiter has been woken for before it is polled, a few times over.
    fn overtake(&mut self, side: Side) -> Option<()> {
        for _ in 0..self.random.usize(1..6) {
            self.start(side.other(), |way| way == Way::Try)?;
            self.start(side, |way| matches!(way, Way::Try | Way::Timed | Way::Future))?;
            self.settle();
        }
        Some(())
    }

    /// Polls a waiter, woken or not, and perhaps with a new waker.
    fn poll_any(&mut self, side: Side) -> Option<()> {
        let index = self.pick_waiter(side)?;
        if self.random.bool() {
            self.waiters[index].task.waker = self.new_waker();
        }
        self.poll(index).map(drop)
    }

    fn toggle_idle(&mut self, side: Side) -> Option<()> {
        let index = self.pick_waiter(side)?;
        let Waiter { task, is_idle, .. } = &mut self.waiters[index];
        *is_idle = !*is_idle;
        self.log.push(format!("{}: idle = {is_idle}", task.id));
        Some(())
    }

    fn cancel(&mut self, side: Side, ending: Ending) -> Option<()> {
        let index = self.pick_waiter(side)?;
        let is_possible = match (self.waiters[index].way, ending) {
            (Way::Owned, Ending::Drop) => self.handles(side) > 1,
            (_, Ending::Drop) => true,
            (Way::Future | Way::Batch, Ending::Forget) => self.channel.can_forget,
            (_, Ending::Forget) => false,
        };
        is_possible.then(|| self.end_call(index, None, ending))
    }

    /// Clones a handle, drops one that is not the last, or turns one into a sink or a stream.
    fn change_handles(&mut self, side: Side) -> Option<()> {
        let (index, handles) = (self.pick_free(side, |_| true)?, self.handles(side));
        match self.random.u8(..3) {
            0 if handles < MOST_HANDLES => self.add_task(side, self.free[index].1.duplicate()?),
            1 if handles > 1 => self.drop_handle(index),
            2 => {
                let (task, end) = self.free.remove(index);
                self.log.push(format!("{}: becomes a sink or a stream", task.id));
                self.free.push((Task { abandoned: None, ..task }, end.into_owned()));
            }
            _ => return None,
        }
        Some(())
    }

    fn close_rarely(&mut self, side: Side) -> Option<()> {
        let index = self.pick_free(side, |_| true)?;
        match self.random.u8(..8) {
            0 => self.drop_handle(index),
            1 if self.free[index].1.close() => {
                self.log.push(format!("{}: closes", self.free[index].0.id));
                self.is_closed = true;
            }
            _ => return None,
        }
        Some(())
    }

    /// Polls the waiters that are woken and not idle until there are none, and checks the rest.
    fn settle(&mut self) -> Option<()> {
        for _ in 0..MOST_POLLS {
            let is_due = |waiter: &Waiter| !waiter.is_idle && self.is_woken(&waiter.task);
            let due = indices(&self.waiters, is_due);
            let Some(index) = self.random.choice(due) else {
                SIDES.into_iter().for_each(|side| self.check_sleepers(side));
                return Some(());
            };
            self.poll(index);
        }
        panic!("the waiters keep being woken");
    }

    /// Drops the senders, receives what is left, and accounts for everything.
    fn finish(&mut self) {
        self.settle();
        self.drop_side(Side::Send);
        self.waiters.iter_mut().for_each(|waiter| waiter.is_idle = false);
        self.settle();
        while self.start(Side::Receive, |_| true) == Some(Outcome::Done) {}
        let lost = self.record.outstanding();
        assert!(lost.is_empty() || self.handles(Side::Receive) == 0, "items {lost:?} were lost");
        self.drop_side(Side::Receive);
        self.forgotten.clear();
        self.check_wakers();
        self.record.check();
    }
}

/// Calls and handles.
impl Program<'_> {
    /// Makes a new call in one of the ways that are `wanted`. One that has to wait has `Missed`.
    fn start(&mut self, side: Side, wanted: fn(Way) -> bool) -> Option<Outcome> {
        let (index, available) = (self.pick_free(side, wanted)?, self.available(side));
        let (mut task, end) = self.free.remove(index);
        let ways = Vec::from_iter(end.ways().iter().copied().filter(|&way| wanted(way)));
        let way = self.random.choice(ways)?;
        let size = if way == Way::Batch { self.random.usize(1..5) } else { 1 };
        let (first, mut items) = (self.record.next(), Items { max: size, ..Items::default() });
        if side == Side::Send {
            items.unsent.extend((0..size).map(|_| self.record.item()));
        }
        if way == Way::Poll {
            task.abandoned = None;
        }
        let (needed, sends) = (items.unsent.len().max(1), first..self.record.next());
        let is_idle = self.random.u8(..4) == 0;
        self.log.push(format!("{}: {side:?} by {way:?}, size {size}, idle = {is_idle}", task.id));
        let (call, index) = (OwnedCall::new(end, way, items), self.waiters.len());
        self.waiters.push(Waiter { task, way, call, sends, is_idle });

        let mut outcome = self.poll(index);
        let must_finish = self.is_closed || available.is_some_and(|available| available >= needed);
        if must_finish && outcome.is_none() && self.is_woken(&task) {
            // Half of the calls that step aside come straight back. The rest are waiters like any other.
            if !self.is_closed && self.random.bool() {
                return Some(Outcome::Missed);
            }
            outcome = self.poll(index);
        }
        let outcome = outcome.unwrap_or(Outcome::Missed);
        assert!(!must_finish || outcome != Outcome::Missed, "a new call left what was there");
        assert!(self.is_closed || outcome != Outcome::Closed, "an open channel said it was closed");
        Some(outcome)
    }

    fn poll(&mut self, index: usize) -> Option<Outcome> {
        let Waiter { task, call, .. } = &mut self.waiters[index];
        let flag = &self.wakers[task.waker];
        let was_woken = flag.0.swap(false, Relaxed);
        let outcome = call.poll(&flag.clone().into());
        let Task { id, waker, .. } = task;
        self.log.push(format!("{id}: polled with waker {waker}, woken = {was_woken}: {outcome:?}"));
        if outcome.is_some() {
            assert_eq!(Arc::strong_count(flag), 1, "a finished call has left its waker");
            self.end_call(index, outcome, Ending::Drop);
        }
        outcome
    }

    fn end_call(&mut self, index: usize, outcome: Option<Outcome>, ending: Ending) {
        let Waiter { mut task, way, call, sends, .. } = self.waiters.remove(index);
        if outcome.is_none() {
            self.log.push(format!("{}: {ending:?} the call", task.id));
        }
        let (end, items) = call.end(ending);
        for id in sends {
            let fate = match outcome {
                _ if items.unsent.iter().any(|item| item.0 == id) => Fate::Unsent,
                None if ending == Ending::Forget => Fate::Forgotten,
                None if way != Way::Batch && self.capacity == Some(0) => Fate::Unknown,
                None if way != Way::Batch => Fate::Unsent,
                _ => Fate::Accepted,
            };
            self.record.set(id, fate);
        }
        items.received.into_iter().for_each(|item| self.record.receive(item));
        if ending == Ending::Forget {
            self.forgotten.push(task);
            task.waker = self.new_waker();
        } else if outcome.is_none() && way == Way::Poll {
            task.abandoned = Some(task.waker);
            task.waker = self.new_waker();
        }
        self.free.push((task, end));
        if outcome.is_none() && way == Way::Owned {
            self.drop_handle(self.free.len() - 1);
        }
    }

    fn add_task(&mut self, side: Side, end: Box<dyn End>) {
        let task = Task { id: self.tasks_made, side, waker: self.new_waker(), abandoned: None };
        self.tasks_made += 1;
        self.free.push((task, end));
    }

    fn drop_handle(&mut self, index: usize) {
        let (task, _) = self.free.remove(index);
        self.log.push(format!("{}: drops its handle", task.id));
        self.is_closed |= self.handles(task.side) == 0;
    }

    fn drop_side(&mut self, side: Side) {
        while let Some(index) = self.pick_waiter(side) {
            self.end_call(index, None, Ending::Drop);
        }
        while let Some(index) = self.pick_free(side, |_| true) {
            self.drop_handle(index);
        }
    }

    fn new_waker(&mut self) -> usize {
        self.wakers.push(Arc::default());
        self.wakers.len() - 1
    }

    fn pick_waiter(&mut self, side: Side) -> Option<usize> {
        self.random.choice(indices(&self.waiters, |waiter| waiter.task.side == side))
    }

    fn pick_free(&mut self, side: Side, wanted: fn(Way) -> bool) -> Option<usize> {
        self.random.choice(indices(&self.free, |(task, end)| {
            task.side == side && end.ways().iter().any(|&way| wanted(way))
        }))
    }
}

/// What the program knows, and checks.
impl Program<'_> {
    fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.free.iter().map(|(task, _)| task).chain(self.waiters.iter().map(|waiter| &waiter.task))
    }

    fn handles(&self, side: Side) -> usize {
        self.tasks().filter(|task| task.side == side).count()
    }

    fn is_woken(&self, task: &Task) -> bool {
        self.wakers[task.waker].0.load(Relaxed)
    }

    /// How many of a side's waits have been woken, or have not. `poll_recv` counts for neither.
    fn waits(&self, side: Side, are_woken: bool) -> usize {
        let live = self.waiters.iter().filter(|waiter| waiter.way != Way::Poll);
        let all = live.map(|waiter| &waiter.task).chain(&self.forgotten);
        all.filter(|task| task.side == side && self.is_woken(task) == are_woken).count()
    }

    /// The room or the items that there are, if any handle is free to tell.
    fn available(&self, side: Side) -> Option<usize> {
        let queued = || self.free.iter().find_map(|(_, end)| end.queued());
        match (side, self.capacity) {
            (Side::Send, Some(0)) => Some(self.waits(Side::Receive, false)),
            (Side::Receive, Some(0)) => {
                Some(self.waits(Side::Send, false) + self.record.outstanding().len())
            }
            (Side::Receive, _) => queued(),
            (Side::Send, Some(capacity)) => Some(capacity - queued()?),
            (Side::Send, None) => Some(usize::MAX),
        }
    }

    fn sleeper(&self, side: Side) -> Option<usize> {
        let sleeper =
            self.waiters.iter().find(|waiter| waiter.task.side == side && !waiter.is_idle);
        sleeper.map(|waiter| waiter.task.id)
    }

    /// Only idle futures are still woken when this is called.
    fn check_sleepers(&self, side: Side) {
        let Some(id) = self.sleeper(side) else { return };
        assert!(!self.is_closed, "{id} sleeps on a closed channel");
        // At a rendezvous a wake stands only for an item that has been sent, never for a waiting partner.
        let held = |side| match (side, self.capacity) {
            (Side::Send, Some(0)) => 0,
            (Side::Receive, Some(0)) => self.waits(side, true).min(self.record.outstanding().len()),
            _ => self.waits(side, true),
        };
        match (self.available(side), self.sleeper(side.other()), self.capacity) {
            (Some(available), ..) => {
                assert!(
                    available <= held(side),
                    "{id} sleeps although there is {available} for it"
                );
            }
            (None, Some(other), Some(capacity)) => {
                assert!(capacity <= held(side) + held(side.other()), "{id} and {other} both sleep");
            }
            (None, ..) => {}
        }
    }

    fn check_wakers(&self) {
        let waiting = self.waiters.iter().map(|waiter| &waiter.task).chain(&self.forgotten);
        let abandoned = self.tasks().filter_map(|task| task.abandoned);
        let in_use = Vec::from_iter(waiting.map(|task| task.waker).chain(abandoned));
        for (waker, flag) in self.wakers.iter().enumerate() {
            let is_held = Arc::strong_count(flag) > 1;
            assert!(!is_held || in_use.contains(&waker), "waker {waker} has outlived its wait");
        }
    }
}

impl Drop for Program<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            let Self { channel: Channel { name, .. }, seed, capacity, log, .. } = self;
            eprintln!("{name}, seed {seed}, capacity {capacity:?}, by task:\n{}", log.join("\n"));
        }
    }
}

fn indices<T>(all: &[T], is_wanted: impl Fn(&T) -> bool) -> Vec<usize> {
    (0..all.len()).filter(|&index| is_wanted(&all[index])).collect()
}
