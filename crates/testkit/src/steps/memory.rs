//! What a frozen thread does to the memory of a queue that frees later.

use super::freeze::while_frozen;
use super::hook::count_steps;
use crate::Subject;
use crate::heap::process_bytes;
use crate::suite::memory::{drain, fill};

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
