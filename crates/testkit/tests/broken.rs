//! The checks reject each broken queue, and accept the same ring without its fault.

#![cfg(all(ringway_steps, not(loom)))]

use ringway_testkit::broken::{EarlyEmpty, IndexBeforeValue, Sound, TwoProducers, WrappedIndex};
use ringway_testkit::steps::{Failure, check_frozen_histories, check_with_delays};
use ringway_testkit::{Fault, Subject, watchdog};

fn both_checks<Q: Subject>() -> [Result<(), Failure>; 2] {
    watchdog(|| [check_with_delays::<Q>(0..1000), check_frozen_histories::<Q>()])
}

fn assert_rejected<Q: Subject>() {
    for verdict in both_checks::<Q>() {
        let failure = verdict.expect_err("the check let a broken queue through");
        println!("{failure:?}");
        assert!(matches!(failure.fault, Fault::NotLinearizable(_)));
    }
}

#[test]
fn the_sound_ring_is_accepted() {
    both_checks::<Sound>().into_iter().for_each(Result::unwrap);
}

#[test]
fn an_index_published_before_its_value_is_rejected() {
    assert_rejected::<IndexBeforeValue>();
}

#[test]
fn a_wrapped_index_that_allows_aba_is_rejected() {
    assert_rejected::<WrappedIndex>();
}

#[test]
fn two_producers_on_a_single_producer_ring_are_rejected() {
    assert_rejected::<TwoProducers>();
}

#[test]
fn an_early_empty_is_rejected() {
    assert_rejected::<EarlyEmpty>();
}

#[test]
fn a_seed_brings_back_the_same_history() {
    let report = || format!("{:?}", check_with_delays::<EarlyEmpty>(0..1000).unwrap_err());
    let (first, second) = watchdog(|| (report(), report()));
    assert!(first.starts_with("seed ") && first.contains("Empty"), "{first}");
    assert_eq!(first, second);
}
