//! Loom models of the SPSC ring.

#![cfg(loom)]

use std::io::{ErrorKind, Read, Write};

use loom::thread;
use ringway_testkit::promises::{both_second_calls_can_fail, fences_make_a_handshake};
use ringway_testkit::{Ledger, adapters, model, scripts};

scripts!(heap: Spsc, inline: StaticSpsc; {
    one_slot_is_reused {
        capacity: 1,
        threads: &[&[Until(Push), Until(Push), May(Push)], &[Until(Pop), Until(Pop)]],
    }
    slices_go_round_the_end {
        capacity: 3,
        before: &[PushSlice(2), Pop],
        threads: &[&[Must(PushSlice(3)), May(PushSlice(2))], &[Must(PopSlice(3)), May(PopSlice(3))]],
    }
    a_whole_batch_waits_for_all_of_its_room {
        capacity: 3,
        before: &[PushSlice(3)],
        threads: &[&[Until(PushSliceAll(2))], &[Must(Pop), Must(Pop), May(PopBatch(3))]],
    }
    batches_mix_with_single_calls {
        threads: &[&[Must(Push), May(PushBatch(2)), May(Push)], &[May(PopBatch(2)), May(Pop), May(Pop)]],
    }
});

#[test]
fn chunks_and_peeks_see_whole_items() {
    model(|| {
        let (mut producer, mut consumer) = ringway_spsc::bounded(2);
        let reader = thread::spawn(move || {
            let peeked = consumer.peek().copied();
            let seen: Vec<u8> = consumer.iter().copied().collect();
            assert!(peeked.is_none_or(|item| item == 1) && [1, 2].starts_with(&seen));
            if let Some(item) = consumer.peek_mut() {
                assert_eq!(std::mem::take(item), 1);
            }
            assert!(consumer.clear() >= seen.len());
        });
        assert_eq!(producer.write_chunk(2).fill([1, 2]), 2);
        producer.write_chunk_default(2).commit_all();
        reader.join().unwrap();
    });
}

#[test]
fn the_last_bytes_come_before_the_end_of_the_file() {
    model(|| {
        let (mut producer, mut consumer) = ringway_spsc::bounded(2);
        let reader = thread::spawn(move || match consumer.read(&mut [0; 2]) {
            Ok(count) => assert_eq!(count, 1),
            Err(error) => assert_eq!(error.kind(), ErrorKind::WouldBlock),
        });
        let _ = producer.write(b"a");
        drop(producer);
        reader.join().unwrap();
    });
}

#[test]
fn whichever_end_goes_last_drops_the_items() {
    model(|| {
        let ledger = Ledger::new();
        let (mut producer, mut consumer) = ringway_spsc::bounded(2);
        let reader = thread::spawn(move || drop(consumer.pop()));
        producer.push(ledger.item()).unwrap();
        producer.push(ledger.item()).unwrap();
        drop(producer);
        reader.join().unwrap();
        ledger.assert_all_dropped_once();
    });
}

/// A smaller ring is not paced. Each end finds a short run, pauses, and in some schedule then finds more.
#[test]
fn a_paced_run_is_explored() {
    use ringway_testkit::Call::*;
    use ringway_testkit::script::{Outcome, Script, Step::*};

    let ring = Script { capacity: 32, ..Script::NEW };
    let pops =
        Script { before: &[PushSlice(2)], threads: &[&[Must(PopSlice(3))], &[Must(Push)]], ..ring };
    let pushes = Script {
        before: &[PushSlice(32), PopSlice(2)],
        threads: &[&[Must(PushSlice(3))], &[Must(Pop)]],
        ..ring
    };
    for script in [pops, pushes] {
        let outcomes = script.outcomes::<adapters::Spsc>();
        assert!(outcomes.contains(&Outcome { last_moved: vec![3, 1], has_paused: true }));
    }
}

#[test]
fn both_second_calls_fail_only_without_fences() {
    assert!(both_second_calls_can_fail::<adapters::Spsc>(false));
    assert!(!both_second_calls_can_fail::<adapters::Spsc>(true));
}

#[test]
fn a_fenced_flag_loses_no_wake() {
    fences_make_a_handshake::<adapters::Spsc>();
}
