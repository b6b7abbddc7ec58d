//! Real threads moving tagged items through a queue.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, Scope};

use fastrand::Rng;
use ringway_primitives::pause::Backoff;

use crate::client::{Client, audit_clients};
use crate::{Call, Ends, Fault, Item, Shape, Subject};

/// A run with one thread on each end of a queue.
#[derive(Clone, Debug)]
pub struct Traffic {
    /// The queue's size and ends.
    pub shape: Shape,
    /// Each producer stops once it has pushed at least this many.
    pub items: usize,
    /// What the threads pick their calls from. Both sides need one.
    pub calls: Vec<Call>,
    /// After this many calls a thread hands its end to a new thread, and exits.
    pub shift: usize,
    /// Decides the picks.
    pub seed: u64,
}

/// What a [`Traffic`] run got through.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    /// Items that went in and came out.
    pub items: u64,
    /// Threads that were started.
    pub threads: u64,
}

impl Traffic {
    /// Runs on a new `Q`, and checks for loss, repeats and each producer's order.
    pub fn run<Q: Subject, I: Item>(&self) -> Result<Totals, Fault> {
        Q::with(self.shape, |ends| self.run_on::<I>(ends, Q::FACTS.room(self.shape.capacity)))
    }

    fn run_on<I: Item>(&self, mut ends: Ends<'_, I>, room: usize) -> Result<Totals, Fault> {
        let run = Run {
            traffic: self,
            room,
            producing: AtomicUsize::new(self.shape.producers),
            threads: AtomicUsize::new(0),
            panicked: AtomicBool::new(false),
        };
        let (finished, clients) = mpsc::channel();
        let mut rng = Rng::with_seed(self.seed);
        thread::scope(|scope| {
            for id in 0..self.shape.producers + self.shape.consumers {
                let mut client = Client::new(id);
                client.consumer = ends.consumers.pop();
                if client.consumer.is_none() {
                    client.producer = ends.producers.pop();
                }
                run.start_shift(scope, client, rng.fork(), finished.clone());
            }
        });
        let items = audit_clients(clients.try_iter().collect())? as u64;
        Ok(Totals { items, threads: run.threads.into_inner() as u64 })
    }
}

/// What the threads of one run share.
struct Run<'a> {
    traffic: &'a Traffic,
    room: usize,
    producing: AtomicUsize,
    threads: AtomicUsize,
    panicked: AtomicBool,
}

impl Run<'_> {
    fn start_shift<'scope, 'q: 'scope, I: Item + 'scope>(
        &'scope self,
        scope: &'scope Scope<'scope, '_>,
        mut client: Client<'q, I>,
        mut rng: Rng,
        finished: Sender<Client<'q, I>>,
    ) {
        self.threads.fetch_add(1, Relaxed);
        scope.spawn(move || {
            let _alarm = PanicAlarm(&self.panicked);
            if self.work(&mut client, &mut rng) {
                finished.send(client).expect("the run outlives its threads");
            } else {
                self.start_shift(scope, client, rng, finished);
            }
        });
    }

    /// Works one shift, and returns whether the client has finished.
    fn work<I: Item>(&self, client: &mut Client<'_, I>, rng: &mut Rng) -> bool {
        let calls: Vec<_> = self.traffic.calls.iter().filter(|&&call| client.can(call)).collect();
        let mut backoff = Backoff::new();
        for _ in 0..self.traffic.shift {
            if client.call(*calls[rng.usize(..calls.len())]) > 0 {
                backoff = Backoff::new();
            } else if self.panicked.load(Relaxed) || self.is_drained(client) {
                return true;
            } else {
                backoff.wait();
            }
            if rng.u8(..32) == 0 {
                let len = client.queue_len().unwrap_or(0);
                assert!(len <= self.room.min(usize::MAX / 4), "{:?}", Fault::LenOutOfRange(len));
            }
            if client.next.index as usize >= self.traffic.items {
                // Dropping the last sender is what wakes a channel's receivers.
                client.producer = None;
                self.producing.fetch_sub(1, Release);
                return true;
            }
        }
        false
    }

    fn is_drained<I: Item>(&self, client: &mut Client<'_, I>) -> bool {
        self.producing.load(Acquire) == 0 && client.call(Call::Pop) == 0
    }
}

/// Tells the other threads to give up when this one panics, so that the panic is reported.
struct PanicAlarm<'a>(&'a AtomicBool);

impl Drop for PanicAlarm<'_> {
    fn drop(&mut self) {
        self.0.fetch_or(thread::panicking(), Relaxed);
    }
}
