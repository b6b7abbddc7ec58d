//! Loom models written as a list of calls for each thread.
//!
//! Every schedule must end with each item received once and in order. Loom checks the rest: each use
//! of a slot or a node is tracked, and so is its free.

use loom::thread;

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
}

impl Step {
    fn call(self) -> Call {
        let (Self::May(call) | Self::Must(call) | Self::Until(call)) = self;
        call
    }

    fn run(self, client: &mut Client<'_>) {
        while client.call(self.call()) == 0 {
            match self {
                Self::May(_) => return,
                Self::Must(call) => panic!("{call:?} moved nothing"),
                Self::Until(_) => thread::yield_now(),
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
        for first in 0..self.threads.len() {
            model_bounded(self.preemptions, move || {
                let (producers, consumers) = (self.users(true), self.users(false));
                let shape = S::FACTS.shape(self.capacity, producers.max(1), consumers.max(1));
                S::with(shape, |ends| self.run(self.clients(ends), first));
            });
        }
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

    fn run(self, mut clients: Vec<Client<'_>>, first: usize) {
        self.before.iter().for_each(|&call| assert!(by_any(&mut clients, call) > 0));
        // SAFETY: every thread is joined below, before the ends' queue goes.
        let clients: Vec<Client<'static>> = unsafe { std::mem::transmute(clients) };
        let mut jobs: Vec<_> = std::iter::zip(clients, self.threads)
            .map(|(mut client, steps)| {
                move || {
                    steps.iter().for_each(|step| step.run(&mut client));
                    client
                }
            })
            .collect();
        jobs.rotate_left(first);
        let own = jobs.remove(0);
        let others: Vec<_> = jobs.into_iter().map(thread::spawn).collect();
        let mut clients = vec![own()];
        clients.extend(others.into_iter().map(|other| other.join().unwrap()));

        while by_any(&mut clients, Call::Pop) > 0 {}
        assert!(clients.iter().all(|client| client.queue_len().unwrap_or(0) == 0));
        audit_clients(clients).unwrap();
    }
}

/// Two threads each push to a queue and then pop from the other's. One of them must find an item,
/// or the two queues' calls fit no single order.
pub fn cross_two_queues<S: Subject>() {
    let shape = S::FACTS.shape(2, 1, 1);
    model_bounded(2, move || {
        S::with(shape, |mut left: Ends<'_, crate::Tag>| {
            S::with(shape, |mut right: Ends<'_, crate::Tag>| {
                let mut clients = [0, 1].map(Client::new);
                (clients[0].producer, clients[0].consumer) =
                    (left.producers.pop(), right.consumers.pop());
                (clients[1].producer, clients[1].consumer) =
                    (right.producers.pop(), left.consumers.pop());
                // SAFETY: the thread is joined below, before the queues go.
                let [ours, theirs]: [Client<'static>; 2] = unsafe { std::mem::transmute(clients) };
                let cross = |mut client: Client<'static>| {
                    assert_eq!(client.call(Call::Push), 1);
                    (client.call(Call::Pop), client)
                };
                let other = thread::spawn(move || cross(theirs));
                let ends = [cross(ours), other.join().unwrap()];
                assert!(ends.iter().any(|(popped, _)| *popped == 1), "both queues said empty");
            });
        });
    });
}

fn uses(steps: &[Step], producing: bool) -> bool {
    steps.iter().any(|step| step.call().produces() == producing)
}

fn by_any(clients: &mut [Client<'_>], call: Call) -> usize {
    clients.iter_mut().find(|client| client.can(call)).expect("some client has the end").call(call)
}

/// Defines a module of loom models for each subject: one model a script.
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

            $(#[test]
            fn $name() {
                Script { $($field: $value,)* ..Script::NEW }.check::<$crate::adapters::$subject>();
            })*
        }
    };
}
