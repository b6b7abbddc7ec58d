//! One thread's calls, compared with a `VecDeque`.

use std::collections::VecDeque;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::{capacities, scaled};
use crate::client::Client;
use crate::{Call, Ends, Facts, Gauges, Subject, Tag};

/// Any series of calls gives the answers that a `VecDeque` of the same capacity gives.
pub fn agrees_with_a_vecdeque<Q: Subject>() {
    for_random_calls(&|capacity, calls| {
        Q::with(Q::FACTS.shape(capacity, 1, 1), |ends| compare(ends, Q::FACTS, capacity, calls));
    });
}

/// `pop_batch` leaves alone what its vector already holds.
pub fn batches_append_to_what_is_there<Q: Subject>() {
    Q::with_pair(4, |producer, consumer| {
        assert_eq!(producer.push_batch(&mut VecDeque::from([1, 2, 3])), 3);
        let mut items = vec![0_u64];
        assert_eq!(consumer.pop_batch(&mut items, 1), 1);
        assert_eq!(consumer.pop_batch(&mut items, usize::MAX), 2);
        assert_eq!(items, [0, 1, 2, 3]);
    });
}

fn for_random_calls(check: &dyn Fn(usize, &[Call])) {
    let config =
        Config { cases: scaled(96) as u32, failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    let cases = (select(capacities()), vec(any_call(), 0..80));
    let result = TestRunner::new_with_rng(config, rng).run(&cases, |(capacity, calls)| {
        check(capacity, &calls);
        Ok(())
    });
    result.unwrap_or_else(|error| panic!("{error}"));
}

fn any_call() -> impl Strategy<Value = Call> {
    use Call::*;
    // The rare large batch crosses blocks, and fills the largest ring.
    let size = prop_oneof![12 => 0..7_usize, 1 => 0..scaled(1200)];
    let batch: &[fn(usize) -> Call] = &[PushBatch, PushSlice, PopBatch, PopSlice];
    prop_oneof![
        12 => select(&[Push, TryPush, ForcePush, Pop, TryPop]),
        8 => (select(batch), size).prop_map(|(call, size)| call(size)),
        1 => Just(PopBatch(usize::MAX)),
    ]
}

fn compare(mut ends: Ends<'_, Tag>, facts: Facts, capacity: usize, calls: &[Call]) {
    let room = facts.room(capacity);
    let mut client = Client::new(0);
    (client.producer, client.consumer) = (ends.producers.pop(), ends.consumers.pop());
    let mut model = VecDeque::new();
    for &call in calls {
        let mut out = Vec::new();
        if call == Call::ForcePush && facts.evicts && model.len() == room {
            out.extend(model.pop_front());
        }
        let moved = call.size().min(if call.produces() { room - model.len() } else { model.len() });
        if call.produces() {
            let first = client.next;
            model.extend((first.index..).take(moved).map(|index| Tag { index, ..first }));
        } else {
            out.extend(model.drain(..moved));
        }
        assert_eq!(client.call(call), moved, "items moved by {call:?}");
        assert_eq!(std::mem::take(&mut client.seen), out, "items returned by {call:?}");
        check_gauges(client.producer.as_ref().unwrap().gauges(), model.len(), room);
        check_gauges(client.consumer.as_ref().unwrap().gauges(), model.len(), room);
    }
}

/// Checks the gauges of a queue at rest that holds `len` items and has room for `room`.
#[track_caller]
pub(super) fn check_gauges(gauges: Gauges, len: usize, room: usize) {
    let expected = Gauges {
        len: gauges.len.and(Some(len)),
        is_empty: Some(len == 0),
        is_full: gauges.is_full.and(Some(len == room)),
        capacity: (room < usize::MAX).then_some(room),
    };
    assert_eq!(gauges, expected);
}
