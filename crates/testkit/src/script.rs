//! Loom models written as a list of calls for each thread.
//!
//! Every schedule must end with each item received once and in order. Loom checks the rest: each use
//! of a slot or a node is tracked, and so is its free.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use loom::sync::atomic::Ordering::SeqCst;
use loom::sync::atomic::fence;
use loom::thread;
use ringway_primitives::sync::hints::hints_spent;

use crate::client::{Client, audit_clients};
use crate::{Call, Ends, Subject, model_bounded};

/// A call, and what is expected of it.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// It may find the queue full or empty.
    May(Call),
    /// It has to move something.
    Must(Call),
    /// It is repeated until it moves something.
    Until(Call),
    /// A `SeqCst` fence, in place of a call.
    Fence,
}

/// What came of one schedule.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome {
    /// How many items each thread's last step moved.
    pub last_moved: Vec<usize>,
    /// Whether any thread paused.
    pub has_paused: bool,
}

impl Step {
    fn call(self) -> Option<Call> {
        match self {
            Self::May(call) | Self::Must(call) | Self::Until(call) => Some(call),
            Self::Fence => None,
        }
    }

    /// Returns how many items it moved.
    fn run(self, client: &mut Client<'_>) -> usize {
        let Some(call) = self.call() else {
            fence(SeqCst);
            return 0;
        };
        loop {
            match (client.call(call), self) {
                (0, Self::Must(_)) => panic!("{call:?} moved nothing"),
                (0, Self::Until(_)) => thread::yield_now(),
                (moved, _) => return moved,
            }
        }
    }
}

/// Threads that race on one queue.
#[derive(Clone, Copy, Debug)]
pub struct Script {
    /// The capacity, if the queue has one.
    pub capacity: usize,
    /// Calls that set the queue up. Each is made through the first thread that has the end for it.
    pub before: &'static [Call],
    /// What each thread does.
    pub threads: &'static [&'static [Step]],
    /// How often loom may interrupt a thread that could go on.
    pub preemptions: usize,
}

impl Script {
    /// A base for struct update syntax.
    pub const NEW: Self = Self { capacity: 2, before: &[], threads: &[], preemptions: 3 };

    /// Explores the script on `S`, once with each thread starting first. Loom remembers only the last
    /// access to an atomic, so from any one start it misses some orders.
    pub fn check<S: Subject>(self) {
        self.outcomes::<S>();
    }

    /// Like [`check`](Self::check), and returns each way in which a schedule ended.
    pub fn outcomes<S: Subject>(self) -> BTreeSet<Outcome> {
        let outcomes = Arc::new(Mutex::new(BTreeSet::new()));
        for first in 0..self.threads.len() {
            let outcomes = Arc::clone(&outcomes);
            model_bounded(self.preemptions, move || {
                let (producers, consumers) = (self.users(true), self.users(false));
                let shape = S::FACTS.shape(self.capacity, producers.max(1), consumers.max(1));
                let outcome = S::with(shape, |ends| self.run(self.clients(ends), first));
                outcomes.lock().unwrap().insert(outcome);
            });
        }
        std::mem::take(&mut outcomes.lock().unwrap())
    }

    /// Whether in some schedule the threads' last steps move just these numbers of items.
    pub fn can_end_with<S: Subject>(self, last_moved: &[usize]) -> bool {
        self.outcomes::<S>().iter().any(|outcome| outcome.last_moved == last_moved)
    }

    fn users(self, producing: bool) -> usize {
        self.threads.iter().filter(|steps| uses(steps, producing)).count()
    }

    /// Gives each thread the ends that it needs, and the first any that nobody does.
    fn clients(self, mut ends: Ends<'_, crate::Tag>) -> Vec<Client<'_>> {
        let mut clients: Vec<_> = (0..self.threads.len()).map(Client::new).collect();
        for (client, steps) in clients.iter_mut().zip(self.threads) {
            client.producer = uses(steps, true).then(|| ends.producers.remove(0));
            client.consumer = uses(steps, false).then(|| ends.consumers.remove(0));
        }
        clients[0].producer = ends.producers.pop().or(clients[0].producer.take());
        clients[0].consumer = ends.consumers.pop().or(clients[0].consumer.take());
        clients
    }

    fn run(self, mut clients: Vec<Client<'_>>, first: usize) -> Outcome {
        self.before.iter().for_each(|&call| assert!(by_any(&mut clients, call) > 0));
        let hints = hints_spent();
        // SAFETY: every thread is joined below, before the ends' queue goes.
        let clients: Vec<Client<'static>> = unsafe { std::mem::transmute(clients) };
        let mut jobs: Vec<_> = std::iter::zip(clients, self.threads)
            .map(|(mut client, steps)| {
                move || {
                    let moved = steps.iter().fold(0, |_, step| step.run(&mut client));
                    (client, moved)
                }
            })
            .collect();
        jobs.rotate_left(first);
        let own = jobs.remove(0);
        let others: Vec<_> = jobs.into_iter().map(thread::spawn).collect();
        let mut finished = vec![own()];
        finished.extend(others.into_iter().map(|other| other.join().unwrap()));
        finished.rotate_right(first);
        let (mut clients, last_moved): (Vec<_>, _) = finished.into_iter().unzip();
        let outcome = Outcome { last_moved, has_paused: hints_spent() > hints };

        while by_any(&mut clients, Call::Pop) > 0 {}
        assert!(clients.iter().all(|client| client.queue_len().unwrap_or(0) == 0));
        audit_clients(clients).unwrap();
        outcome
    }
}

fn uses(steps: &[Step], producing: bool) -> bool {
    steps.iter().filter_map(|step| step.call()).any(|call| call.produces() == producing)
}

fn by_any(clients: &mut [Client<'_>], call: Call) -> usize {
    clients.iter_mut().find(|client| client.can(call)).expect("some client has the end").call(call)
}

/// Defines a module of loom models for each subject: one model a script. A script may name its
/// subject as `Q`.
#[macro_export]
macro_rules! scripts {
    ($module:ident: $subject:ident $(, $modules:ident: $subjects:ident)*; $scripts:tt) => {
        $crate::scripts!(@module $module $subject $scripts);
        $($crate::scripts!(@module $modules $subjects $scripts);)*
    };
    (@module $module:ident $subject:ident { $($name:ident { $($field:ident: $value:expr),* $(,)? })* }) => {
        mod $module {
            #![allow(clippy::needless_update)]

            use $crate::Call::*;
            use $crate::script::{Script, Step::*};

            type Q = $crate::adapters::$subject;

            $(#[test]
            fn $name() {
                Script { $($field: $value,)* ..Script::NEW }.check::<Q>();
            })*
        }
    };
}
