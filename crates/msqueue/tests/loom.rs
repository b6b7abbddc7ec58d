//! Loom models of the four lists, on the real reclamation libraries.
//!
//! Segments have two slots here, and every retire reclaims at once. A node's drop counts as a write
//! to it, so a model fails if one is freed early.

#![cfg(loom)]

use std::sync::Arc;

use loom::sync::atomic::{AtomicU8, Ordering::Relaxed};
use loom::thread;
use ringway_msqueue::SegmentQueue;
use ringway_testkit::script::cross_two_queues;
use ringway_testkit::{adapters, model_bounded, scripts};

scripts!(hazard_nodes: HazardList, hazard_segments: HazardSegments; {
    a_stream_passes {
        threads: &[&[Must(Push), Must(Push), Must(Push)], &[May(Pop), May(Pop), May(Pop)]],
        preemptions: 2,
    }
    a_pop_after_a_push_is_never_empty {
        before: &[Push, Pop],
        threads: &[&[Must(Push), Must(Pop)], &[Must(Push), Must(Pop)]],
        preemptions: 2,
    }
    a_new_head_is_not_paired_with_an_old_tail {
        before: &[Push],
        threads: &[&[Must(Push), Must(Pop)], &[Must(Pop)]],
        preemptions: 2,
    }
    a_pop_helps_a_lagging_tail {
        before: &[Push, Push, Pop, Pop],
        threads: &[&[Must(Push)], &[May(Pop), Must(PushBatch(2)), Must(PopBatch(3))]],
        preemptions: 2,
    }
});

scripts!(hazard_node_frees: HazardList; {
    a_node_outlives_a_paused_pop {
        before: &[PushBatch(3)],
        threads: &[&[Must(Pop)], &[Must(PopBatch(2))]],
        preemptions: 2,
    }
    a_node_outlives_a_paused_push {
        threads: &[&[Must(Push)], &[Must(PushBatch(2)), Must(PopBatch(2))]],
        preemptions: 2,
    }
});

scripts!(hazard_segment_frees: HazardSegments; {
    a_segment_outlives_a_paused_pop {
        before: &[PushBatch(6), Pop, Pop],
        threads: &[&[Must(Pop)], &[Must(PopBatch(3))]],
        preemptions: 2,
    }
    a_segment_outlives_a_paused_push {
        before: &[Push, Push],
        threads: &[&[Must(Push)], &[Must(PushBatch(3)), Must(PopBatch(6))]],
        preemptions: 2,
    }
});

scripts!(epoch_nodes: EpochList, epoch_segments: EpochSegments; {
    a_pop_after_a_push_is_never_empty {
        before: &[Push, Pop],
        threads: &[&[Must(Push), Must(Pop)], &[Must(Push), Must(Pop)]],
        preemptions: 1,
    }
    a_node_outlives_a_paused_pop {
        before: &[PushBatch(7)],
        threads: &[&[Must(Pop)], &[Must(PopBatch(6))]],
        preemptions: 1,
    }
});

#[test]
fn two_queues_share_one_order() {
    cross_two_queues::<adapters::HazardList>();
    cross_two_queues::<adapters::HazardSegments>();
}

/// The reader sets its hazard first and pops last, so that its pop has no fence to lean on. The
/// turns are `Relaxed`, and lend it no ordering.
#[test]
fn a_new_count_is_not_paired_with_an_old_slot() {
    fn wait_for(turn: &AtomicU8, number: u8) {
        while turn.load(Relaxed) != number {
            thread::yield_now();
        }
    }

    model_bounded(1, || {
        let shared = Arc::new((SegmentQueue::new(), AtomicU8::new(0)));
        let (same, (queue, turn)) = (shared.clone(), &*shared);
        queue.push(1);
        let reader = thread::spawn(move || {
            let (queue, turn) = &*same;
            assert!(!queue.is_empty());
            turn.store(1, Relaxed);
            wait_for(turn, 2);
            assert!(queue.pop().is_some());
        });
        wait_for(turn, 1);
        queue.push(2);
        assert!(queue.pop().is_some());
        turn.store(2, Relaxed);
        reader.join().unwrap();
    });
}
