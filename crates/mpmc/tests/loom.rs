//! Loom models of the sequence ring and the lock-free queue.

#![cfg(loom)]

use ringway_ring_core::Ring;
use ringway_testkit::promises::*;
use ringway_testkit::{adapters, scripts};

scripts!(heap: Mpmc, inline: StaticMpmc, lock_free: LockFreeMpmc; {
    one_slot_is_reused {
        capacity: 1,
        threads: &[&[Until(Push), Until(Push)], &[Until(Pop), May(Pop)]],
    }
    producers_race {
        threads: &[&[Must(Push)], &[Must(Push)], &[May(Pop), May(Pop)]],
        preemptions: 2,
    }
    consumers_race {
        before: &[Push],
        threads: &[&[Must(Push), May(Push)], &[May(Pop)], &[May(Pop)]],
        preemptions: 2,
    }
    a_pop_after_a_push_is_never_empty {
        threads: &[&[Must(Push), Must(Pop)], &[Must(Push), Must(Pop)]],
    }
    a_new_head_is_not_paired_with_an_old_tail {
        capacity: 3,
        before: &[Push],
        threads: &[&[Must(Push), Must(Pop)], &[Must(Pop)]],
    }
    a_stale_claim_fails_a_lap_later {
        threads: &[&[May(Push), May(Pop)], &[May(Push), May(Pop), May(Push), May(Pop), May(Push)]],
        preemptions: 2,
    }
});

scripts!(ring: Mpmc; {
    a_push_after_a_pop_is_never_full {
        before: &[Push, Push],
        threads: &[&[Must(Pop), Must(Push)], &[Must(Pop), Must(Push)]],
    }
    try_calls_lose_nothing {
        capacity: 1,
        threads: &[&[May(TryPush), May(TryPop)], &[May(TryPush), May(TryPop), May(TryPush)]],
    }
    batches_go_round_the_end {
        capacity: 3,
        before: &[PushSlice(2), Pop],
        threads: &[&[May(PushBatch(3)), May(PopSlice(2))], &[Must(PopBatch(3)), May(PushSlice(3))]],
    }
    whole_batches_race {
        capacity: 3,
        before: &[Push, Pop],
        threads: &[&[May(PushBatchAll(2))], &[May(PushSliceAll(2)), Must(PopBatch(3))]],
    }
    a_whole_batch_is_not_parted {
        capacity: 3,
        threads: &[&[Must(PushSliceAll(2))], &[Must(Push), Must(Pop)]],
    }
    a_whole_batch_waits_for_a_slot_that_is_being_emptied {
        before: &[Push, Push],
        threads: &[&[Must(Pop), May(PushBatchAll(2))], &[Must(Pop)]],
    }
    an_eviction_races_with_a_pop {
        capacity: 1,
        before: &[Push],
        threads: &[&[Must(ForcePush), Must(ForcePush)], &[Must(Pop)]],
    }
    evictions_race_with_each_other {
        before: &[Push, Push],
        threads: &[&[Must(ForcePush), Must(Pop)], &[Must(ForcePush), May(Push)]],
    }
});

#[test]
fn two_queues_share_one_order() {
    cross_two_queues::<adapters::Mpmc>();
    cross_two_queues::<adapters::LockFreeMpmc>();
}

#[test]
fn both_second_calls_never_fail() {
    assert!(!both_second_calls_can_fail::<adapters::Mpmc>(false));
    assert!(!both_second_calls_can_fail::<adapters::StaticMpmc>(false));
    assert!(!both_second_calls_can_fail::<adapters::LockFreeMpmc>(false));
}

#[test]
fn a_fenced_flag_loses_no_wake() {
    fences_make_a_handshake::<adapters::Mpmc>();
    fences_make_a_handshake::<adapters::LockFreeMpmc>();
}

#[test]
fn a_paced_pop_is_explored() {
    a_paced_pop_looks_again::<adapters::Mpmc>();
    a_paced_pop_looks_again::<adapters::LockFreeMpmc>();
}

#[test]
fn a_paced_push_is_explored() {
    a_paced_push_looks_again::<adapters::Mpmc>();
    a_paced_push_looks_again::<adapters::LockFreeMpmc>();
}

/// A forced push that succeeds is seen by whoever shuts the ring and drains it, and no item is lost.
#[test]
fn a_forced_push_is_ordered_with_shutting() {
    for queued in [0, 1] {
        ringway_testkit::model(move || {
            let ring = loom::sync::Arc::new(Ring::on_heap(1).unwrap());
            (0..queued).for_each(|item| ring.push(item).unwrap());
            let pusher = ring.clone();
            let pusher = loom::thread::spawn(move || pusher.force_push_unless_shut(queued));
            ring.shut();
            let mut items: Vec<_> = std::iter::from_fn(|| ring.pop()).collect();
            match pusher.join().unwrap() {
                Ok(evicted) => drop(items.splice(..0, evicted)),
                Err(refused) => items.push(refused),
            }
            assert_eq!(items, Vec::from_iter(0..=queued));
            assert_eq!(ring.force_push_unless_shut(9), Err(9));
        });
    }
}
