//! Many more busy threads than cores, so that most of them are descheduled inside a call.

use std::any::TypeId;
use std::cell::RefCell;
use std::sync::Barrier;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::adapters::{EpochList, EpochSegments};
use crate::heap::{self, Event, MIB};
use crate::{Consumer, Ends, Producer, Subject};

/// The most that a crowd's queues may take, garbage included.
pub const CROWDED_BYTES: isize = 4 * MIB;

/// Producers rest while this many items are queued, so that a backlog does not pass for a leak.
const BACKLOG: isize = 256;

/// Nearly empty queues stay small, shared or one for each thread.
///
/// It measures the whole process, so it belongs inside [`run_alone`](super::run_alone).
pub fn memory_is_bounded_in_a_crowd<Q: Subject>() {
    let (millis, most, tries) = match is_on_epochs::<Q>() {
        true => (300, 2 * CROWDED_BYTES, 5),
        false => (if Q::FACTS.frees_later { 150 } else { 20 }, CROWDED_BYTES, 1),
    };
    for is_shared in [true, false] {
        let crowd = Crowd { threads: 64, is_shared, time: Duration::from_millis(millis), seed: 1 };
        let mut peaks = (0..tries).map(|_| crowd.peak_bytes::<Q>()).inspect(|peak| {
            println!("{peak} bytes were held in {crowd:?}");
        });
        assert!(peaks.any(|peak| peak <= most));
    }
}

/// Epochs promise no bound: a pinned thread that another process keeps off its core lets garbage gather.
pub(crate) fn is_on_epochs<Q: Subject>() -> bool {
    [TypeId::of::<EpochList>(), TypeId::of::<EpochSegments>()].contains(&TypeId::of::<Q>())
}

/// Threads that each push an item and pop one, over and over.
#[derive(Clone, Copy, Debug)]
pub struct Crowd {
    /// How many there are, unless they share a queue that has too few ends.
    pub threads: usize,
    /// Whether they use one queue, or one each.
    pub is_shared: bool,
    /// How long they work.
    pub time: Duration,
    /// Decides where in the allocator they give up their cores.
    pub seed: u64,
}

impl Crowd {
    /// Runs, checks that as much came out as went in, and returns the peak of the heap's growth.
    pub fn peak_bytes<Q: Subject>(self) -> isize {
        const CAPACITY: usize = 5;
        let ((), peak) = heap::peak_during(|| {
            if self.is_shared {
                let shape = Q::FACTS.shape(CAPACITY, self.threads, self.threads);
                let start = Barrier::new(shape.producers);
                Q::with(shape, |ends| self.work_on(ends, &start));
            } else {
                let (shape, start) = (Q::FACTS.shape(CAPACITY, 1, 1), Barrier::new(self.threads));
                thread::scope(|scope| {
                    for seed in (0..self.threads as u64).map(|id| self.seed ^ id << 32) {
                        let (crowd, start) = (Self { seed, ..self }, &start);
                        scope.spawn(move || Q::with(shape, |ends| crowd.work_on(ends, start)));
                    }
                });
            }
        });
        peak
    }

    /// Gives each producer a thread, with a consumer while they last.
    fn work_on(self, mut ends: Ends<'_, u64>, start: &Barrier) {
        let queued = &AtomicIsize::new(0);
        let (mut consumers, mut rng) = (ends.consumers.iter_mut(), Rng::with_seed(self.seed));
        thread::scope(|scope| {
            let threads = Vec::from_iter(ends.producers.iter_mut().map(|producer| {
                let (consumer, rng) = (consumers.next().map(|it| &mut **it as _), rng.fork());
                scope.spawn(move || {
                    DICE.set(rng);
                    start.wait();
                    heap::with_hook(may_yield, || self.work(&mut **producer, consumer, queued));
                })
            }));
            // The thread sanitizer can miss the end of a thread that only the scope waits for.
            threads.into_iter().for_each(|thread| thread.join().unwrap());
        });
        let left = std::iter::from_fn(|| ends.consumers[0].pop()).count();
        assert_eq!(left as isize, queued.load(Relaxed), "items were lost or repeated in {self:?}");
    }

    fn work(
        self,
        producer: &mut dyn Producer<u64>,
        mut consumer: Option<&mut dyn Consumer<u64>>,
        queued: &AtomicIsize,
    ) {
        let started = Instant::now();
        while started.elapsed() < self.time {
            for item in 0..64 {
                let pushed = queued.load(Relaxed) < BACKLOG && producer.try_push(item).is_ok();
                let popped = consumer.as_mut().is_some_and(|it| it.try_pop().is_some());
                if pushed != popped {
                    queued.fetch_add(if pushed { 1 } else { -1 }, Relaxed);
                } else if !pushed {
                    thread::yield_now();
                    break;
                }
            }
        }
    }
}

thread_local!(static DICE: RefCell<Rng> = const { RefCell::new(Rng::with_seed(0)) });

/// Has a thread descheduled while it frees, which a short run would otherwise seldom see.
fn may_yield(event: Event) {
    if event == Event::Free && DICE.with_borrow_mut(|dice| dice.u8(..) == 0) {
        thread::yield_now();
    }
}
