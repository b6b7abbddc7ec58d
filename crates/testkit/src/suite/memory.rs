//! How much memory a queue takes, and when it gives it back.

use std::collections::VecDeque;
use std::iter::successors;
use std::thread;

use ringway_primitives::pause::Backoff;
use ringway_ring_core::{Growth, Slot};

use super::scaled;
use crate::heap::{MIB, Meter};
use crate::{Consumer, Ends, Producer, Shape, Storage, Subject};

/// Enough `u64`s that keeping their memory would show against a mebibyte.
const BURST: u64 = 400_000;

/// The most that an empty unbounded queue of `u64`s holds.
pub const IDLE_BYTES: isize = 4096;

/// No call on a bounded queue allocates.
pub fn allocates_nothing_after_construction<Q: Subject>() {
    let (mut batch, mut popped) = (VecDeque::with_capacity(2), Vec::with_capacity(5));
    Q::with_pair(5, |producer, consumer| {
        let meter = Meter::start();
        for item in 0..scaled(200) as u64 {
            batch.extend([item, item]);
            assert_eq!(producer.push_batch(&mut batch), 2);
            assert_eq!((producer.push(item), producer.try_push(item)), (Ok(()), Ok(())));
            assert_eq!(producer.push_slice(&[item, item]), 1);
            assert_ne!(producer.force_push(item), Ok(None));
            assert_eq!((consumer.pop(), consumer.try_pop()), (Some(item), Some(item)));
            assert_eq!(consumer.pop_slice(&mut [0]), 1);
            assert_eq!(consumer.pop_batch(&mut popped, usize::MAX), 2);
            assert_eq!(consumer.pop(), None);
            popped.clear();
        }
        assert_eq!(meter.allocations(), 0);
    });
}

/// A bare slot is the size of its item, and a stamped one at most a cache line. All is freed.
pub fn ring_is_no_larger_than_promised<Q: Subject>() {
    const CONSTANT: usize = 2048;
    let slot = if Q::FACTS.storage == Storage::Ring { size_of::<u64>() } else { 64 };
    for capacity in [1, scaled(1000), scaled(4096)] {
        let meter = Meter::start();
        let bytes = Q::with_pair::<u64, _>(capacity, |_, _| meter.bytes()) as usize;
        assert!(bytes <= capacity * slot + CONSTANT, "{bytes} bytes for {capacity} slots");
        assert_eq!(meter.bytes(), 0);
    }
}

/// Making a ring of over a hundred mebibytes, and passing an item through it, leaves it unbacked.
///
/// It measures the whole process, so it belongs inside [`run_alone`](super::run_alone).
#[cfg(target_os = "linux")]
pub fn a_huge_ring_touches_no_pages<Q: Subject>() {
    let resident = || -> isize {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        1024 * line.trim().trim_end_matches(" kB").parse::<isize>().unwrap()
    };
    let (meter, before) = (Meter::start(), resident());
    Q::with_pair(1 << 24, |producer, consumer| {
        fill(producer, 1);
        drain(consumer, 1);
        let touched = resident() - before;
        assert!(meter.bytes() >= 128 * MIB && touched < 32 * MIB, "{touched} bytes are resident");
    });
}

/// A new queue is small, and so is one that has been drained of a burst of any length, singly or in one
/// batch. Its garbage that waits to be freed counts, and no pop has to find the queue empty.
pub fn an_empty_queue_is_small<Q: Subject>() {
    let burst = |producer: &mut dyn Producer<u64>,
                 consumer: &mut dyn Consumer<u64>,
                 count,
                 batch| {
        fill(producer, count);
        match batch {
            true => assert_eq!(consumer.pop_batch(&mut Vec::new(), count as usize), count as usize),
            false => drain(consumer, count),
        }
    };
    // Every length up to the first large blocks, and around the end of each block.
    type Blocks = Growth<Slot<u8, u64>>;
    let blocks = successors(Some(Blocks::FIRST), |&len| Some(Blocks::next(len, || len)));
    let ends = blocks.take(6).scan(0, |end, len| {
        *end += len as u64;
        Some(*end)
    });
    let later = ends.flat_map(|end| end - 1..=end + 1).chain([10_000]);
    let lengths: Vec<u64> = (0..=210).chain(later).collect();
    let mut most = 0;
    for batch in [false, true] {
        for series in lengths.chunks(1).chain([&lengths[..]]) {
            // Retiring a large block frees the garbage of earlier queues, which is not this one's.
            Q::with_pair(1, |producer, consumer| burst(producer, consumer, 200, true));
            let meter = Meter::start();
            Q::with_pair(1, |producer, consumer| {
                for &count in series {
                    burst(producer, consumer, count, batch);
                    most = most.max(meter.bytes());
                    assert!(most <= IDLE_BYTES, "{most} bytes are held after a burst of {count}");
                }
            });
        }
    }
    println!("an empty queue holds at most {most} bytes");
}

/// Blocks grow and shrink while producers race with the consumer. No item is lost or out of order, and
/// the queue is small again once a pop has found it empty.
pub fn shrinks_after_racing_bursts<Q: Subject>() {
    const PRODUCERS: usize = 2;
    let (bursts, length) = if cfg!(miri) { (2, 5) } else { (20, 600) };
    let ((), held) = held_after::<Q, _>(Q::FACTS.shape(1, PRODUCERS, 1), |ends| {
        let consumer = &mut *ends.consumers[0];
        thread::scope(|scope| {
            for (id, producer) in (0..).zip(&mut ends.producers) {
                scope.spawn(move || {
                    for index in 0..bursts * length {
                        producer.push(index * PRODUCERS as u64 + id).unwrap();
                        if index % length == length - 1 {
                            Backoff::until(|| producer.gauges().is_empty == Some(true));
                        }
                    }
                });
            }
            let mut logs = [const { Vec::new() }; PRODUCERS];
            for _ in 0..PRODUCERS as u64 * bursts * length {
                let mut log = |item| logs[item as usize % PRODUCERS].push(item / PRODUCERS as u64);
                Backoff::until(|| consumer.pop().map(&mut log).is_some());
            }
            assert!(logs.into_iter().all(|log| log.into_iter().eq(0..bursts * length)));
        });
        assert_eq!(consumer.pop(), None);
    });
    assert!(held <= IDLE_BYTES, "{held} bytes are held");
}

/// Runs `test`, and returns with its answer how many bytes dropping the queue then frees. Unlike a
/// meter, that does not depend on which threads allocated them.
pub(crate) fn held_after<Q: Subject, R>(
    shape: Shape,
    test: impl FnOnce(&mut Ends<'_, u64>) -> R,
) -> (R, isize) {
    let (answer, meter) = Q::with(shape, |mut ends| (test(&mut ends), Meter::start()));
    (answer, -meter.bytes())
}

/// Steady traffic with a small backlog takes a small amount of memory.
pub fn memory_levels_off<Q: Subject>() {
    let meter = Meter::start();
    Q::with_pair(1, |producer, consumer| {
        for _ in 0..BURST / 100 {
            fill(producer, 100);
            drain(consumer, 100);
            assert!(meter.bytes() <= MIB, "steady traffic holds {} bytes", meter.bytes());
        }
    });
}

/// Once a burst is popped, singly or in one batch, at most a mebibyte is still held.
pub fn drained_burst_is_given_back<Q: Subject>() {
    let meter = Meter::start();
    Q::with_pair(1, |producer, consumer| {
        fill(producer, BURST);
        drain(consumer, BURST);
        assert!(meter.bytes() <= MIB, "{} bytes are held after single pops", meter.bytes());

        fill(producer, BURST);
        assert_eq!(consumer.pop_batch(&mut Vec::new(), usize::MAX), BURST as usize);
        assert!(meter.bytes() <= MIB, "{} bytes are held after a batch", meter.bytes());
    });
}

/// A backlog of `u64`s takes less than two and a half times their size, in large blocks.
pub fn blocks_are_dense<Q: Subject>() {
    let meter = Meter::start();
    Q::with_pair(1, |producer, _| {
        fill(producer, BURST);
        let ratio = meter.bytes() as f64 / (8 * BURST) as f64;
        println!("a backlog takes {ratio:.2} times its payload");
        assert!(ratio < 2.5);
        // A collector allocates too, as it works off what earlier tests have retired.
        let most = BURST as usize / if Q::FACTS.frees_later { 100 } else { 500 };
        assert!(meter.allocations() < most, "{} blocks", meter.allocations());
    });
}

/// Large items get blocks of few slots.
pub fn blocks_are_sized_in_bytes<Q: Subject>() {
    let meter = Meter::start();
    Q::with_pair(1, |producer, _| {
        assert!(producer.push([0_u8; 32 << 10]).is_ok());
        assert!(meter.bytes() <= MIB, "one large item takes {} bytes", meter.bytes());
    });
}

pub(crate) fn fill(producer: &mut dyn Producer<u64>, count: u64) {
    (0..count).for_each(|item| producer.push(item).unwrap());
}

pub(crate) fn drain(consumer: &mut dyn Consumer<u64>, count: u64) {
    (0..count).for_each(|_| assert!(consumer.pop().is_some()));
}
