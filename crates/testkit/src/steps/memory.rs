//! What a frozen thread does to the memory of an unbounded queue.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::freeze::while_frozen;
use super::hook::{count_steps, step};
use crate::Subject;
use crate::heap::{self, Event, Meter, process_bytes};
use crate::suite::memory::{IDLE_BYTES, drain, fill, held_after};

/// Bytes held by the process beyond what it held at the start.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// The most while the thread was frozen.
    pub frozen: isize,
    /// After its release, and as much traffic again.
    pub released: isize,
}

/// Freezes a `pop` at its last step, while another thread makes `operations` pushes and pops of a
/// `u64`.
///
/// It measures the whole process, so it belongs inside [`run_measured`](crate::suite::run_measured).
pub fn growth_while_frozen<Q: Subject>(operations: u64) -> Growth {
    const BACKLOG: u64 = 100;
    let before = process_bytes();
    Q::with(Q::FACTS.shape(1, 1, 2), |mut ends| {
        let (producer, [victim, consumer]) = (&mut *ends.producers[0], &mut ends.consumers[..])
        else {
            panic!("the queue has two consumers");
        };
        fill(producer, 3);
        drain(&mut **victim, 1);
        let steps = count_steps(|| drain(&mut **victim, 1));
        let mut traffic = || {
            let rounds = (0..operations / (2 * BACKLOG)).map(|_| {
                fill(producer, BACKLOG);
                drain(&mut **consumer, BACKLOG);
                process_bytes() - before
            });
            rounds.max().unwrap_or(0)
        };
        let frozen = while_frozen(steps - 1, || drain(&mut **victim, 1), |_| traffic());
        traffic();
        Growth { frozen: frozen.expect("the pop was frozen"), released: process_bytes() - before }
    })
}

/// Freezes a run of pops that frees memory at each of its steps, and inside each `dealloc`. Returns the
/// most bytes that traffic through another queue held meanwhile.
pub fn growth_while_reclaiming<Q: Subject>() -> isize {
    const RUN: u64 = 48;
    static IS_FREEING: AtomicBool = AtomicBool::new(false);

    fn step_if_freeing(event: Event) {
        IS_FREEING.store(true, Relaxed);
        if event == Event::Free {
            step();
        }
        IS_FREEING.store(false, Relaxed);
    }

    let traffic = || {
        let meter = Meter::start();
        Q::with_pair(1, |producer, consumer| {
            let rounds = (0..125).map(|_| {
                fill(producer, 20);
                drain(consumer, 20);
                meter.bytes()
            });
            (rounds.max().unwrap_or(0), IS_FREEING.load(Relaxed))
        })
    };
    let freeze_at = |step| {
        Q::with_pair(1, |producer, consumer| {
            fill(producer, RUN);
            let pops = || heap::with_hook(step_if_freeing, || drain(consumer, RUN));
            while_frozen(step, pops, |_| traffic())
        })
    };
    let freezes: Vec<_> = (0..).map_while(freeze_at).collect();
    assert!(freezes.iter().any(|&(_, was_freeing)| was_freeing), "no freeze was inside a free");
    freezes.iter().map(|&(bytes, _)| bytes).max().unwrap_or(0)
}

/// Whichever step the pop that drains a burst is frozen at, and whatever is pushed meanwhile, the
/// queue is small again once it is empty.
pub fn shrinks_around_a_frozen_pop<Q: Subject>() {
    const BURST: u64 = 700;
    for pushed in [1, BURST] {
        let freeze_at = |step| {
            let (was_frozen, held) = held_after::<Q, _>(Q::FACTS.shape(1, 1, 1), |ends| {
                let (producer, consumer) = (&mut *ends.producers[0], &mut *ends.consumers[0]);
                fill(producer, BURST);
                drain(consumer, BURST - 1);
                while_frozen(step, || drain(consumer, 1), |_| fill(producer, pushed))?;
                drain(consumer, pushed);
                assert_eq!(consumer.pop(), None);
                Some(())
            });
            assert!(held <= IDLE_BYTES, "{held} bytes after {pushed} pushes at step {step}");
            was_frozen
        };
        assert!((0..).map_while(freeze_at).count() > 0);
    }
}
