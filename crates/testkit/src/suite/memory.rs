//! How much memory a queue takes, and when it gives it back.

use std::collections::VecDeque;

use super::scaled;
use crate::heap::{MIB, Meter};
use crate::{Consumer, Producer, Storage, Subject};

/// Enough `u64`s that keeping their memory would show against a mebibyte.
const BURST: u64 = 400_000;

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

/// A backlog of `u64`s takes less than two and a half times their size.
pub fn blocks_are_dense<Q: Subject>() {
    let meter = Meter::start();
    Q::with_pair(1, |producer, _| {
        fill(producer, BURST);
        let ratio = meter.bytes() as f64 / (8 * BURST) as f64;
        println!("a backlog takes {ratio:.2} times its payload");
        assert!(ratio < 2.5);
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
