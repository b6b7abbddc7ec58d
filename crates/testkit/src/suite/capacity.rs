//! A bounded queue holds what it was asked to, and refuses what it cannot.

use std::collections::VecDeque;
use std::error::Error;
use std::fmt::Debug;

use super::items::Nothing;
use super::model::check_gauges;
use super::{capacities, panic_message};
use crate::{Ledger, Subject, heap, watchdog};

/// Fills, overfills and drains the queue for several laps, with and without a size to the item.
pub fn holds_exactly_its_capacity<Q: Subject>() {
    for &capacity in capacities() {
        fill_and_drain::<Q, _>(capacity, |id| id as u64);
        fill_and_drain::<Q, _>(capacity, |_| Nothing);
    }
}

fn fill_and_drain<Q: Subject, T: Send + Debug + PartialEq>(capacity: usize, item: fn(usize) -> T) {
    Q::with_pair(capacity, |producer, consumer| {
        for lap in 0..4 {
            let ids = lap * capacity..(lap + 1) * capacity;
            ids.clone().for_each(|id| producer.push(item(id)).unwrap());
            assert_eq!(producer.push(item(0)), Err(item(0)));
            assert_eq!(producer.try_push(item(1)), Err(item(1)));
            check_gauges(producer.gauges(), capacity, capacity);
            ids.for_each(|id| assert_eq!(consumer.pop(), Some(item(id))));
            assert_eq!((consumer.pop(), consumer.try_pop()), (None, None));
            check_gauges(consumer.gauges(), 0, capacity);
            // Start the next lap one slot further on.
            producer.push(item(0)).unwrap();
            assert_eq!(consumer.pop(), Some(item(0)));
        }
    });
}

/// A whole batch goes in just when there is room for it, wherever the ring stands. One that is refused
/// keeps its items.
pub fn takes_a_whole_batch_or_none<Q: Subject>() {
    let (ledger, capacity) = (Ledger::new(), 3);
    Q::with_pair(capacity, |producer, consumer| {
        for (queued, size) in (0..=capacity).flat_map(|it| (0..=4).map(move |size| (it, size))) {
            let first = ledger.drops().len();
            (0..queued).for_each(|_| producer.push(ledger.item()).unwrap());
            let mut batch: VecDeque<_> = (0..size).map(|_| ledger.item()).collect();
            let fits = queued + size <= capacity;
            assert_eq!(producer.push_batch_all(&mut batch), fits, "{size} behind {queued}");
            assert_eq!(batch.len(), if fits { 0 } else { size });
            let items = std::iter::from_fn(|| consumer.pop()).chain(batch);
            assert!(items.map(|item| item.id()).eq(first..first + queued + size));
        }
    });
    ledger.assert_all_dropped_once();
    Q::with_pair(capacity, |producer, consumer| {
        let slices: [&[u8]; 5] = [&[9; 4], &[1, 2], &[9; 2], &[3], &[]];
        assert_eq!(slices.map(|it| producer.push_slice_all(it)), [false, true, false, true, true]);
        assert!(std::iter::from_fn(|| consumer.pop()).eq([1, 2, 3]));
    });
}

/// `try_new` at once refuses the largest capacities that pass the check of their range.
pub fn refuses_what_no_memory_holds<Q, E: Error>(try_new: fn(usize) -> Result<Q, E>) {
    for capacity in [usize::MAX >> 4, usize::MAX >> 5, usize::MAX >> 8] {
        let result = watchdog(|| heap::refusing_over(1 << 20, || try_new(capacity)));
        let Err(error) = result else { panic!("capacity {capacity} was accepted") };
        assert!(error.to_string().contains("too large"), "unclear message: {error}");
    }
}

/// `try_new` refuses zero and the impossible sizes, and `new` panics with the same words.
pub fn refuses_impossible_capacities<Q, E: Error>(
    new: fn(usize) -> Q,
    try_new: fn(usize) -> Result<Q, E>,
) {
    const HALF: usize = usize::MAX / 2;
    for capacity in [0, HALF - 1, HALF, HALF + 1, HALF + 2, usize::MAX - 1, usize::MAX] {
        let Err(error) = try_new(capacity) else { panic!("capacity {capacity} was accepted") };
        assert!(error.to_string().contains("capacity"), "unclear message: {error}");
        assert_eq!(panic_message(|| new(capacity)), error.to_string());
    }
}

/// `try_new` reports an allocation that fails, and leaks nothing. Its items must have a size.
pub fn reports_a_failed_allocation<Q, E: Error>(try_new: fn(usize) -> Result<Q, E>) {
    let meter = heap::Meter::start();
    assert!(heap::refusing_over(4096, || try_new(5000)).is_err());
    assert_eq!(meter.bytes(), 0);
    assert!(try_new(5).is_ok());
}
