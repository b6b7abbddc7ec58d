//! Loom models of the four lists, on the real reclamation libraries.
//!
//! Segments have two slots here, and four behind a backlog. Every retire reclaims at once. A node's
//! drop counts as a write to it, so a model fails if one is freed early.
//!
//! Two threads that both make their first call race to build their hazards, which multiplies the
//! schedules by hundreds. So most scripts make one thread's first call beforehand.

#![cfg(loom)]

use std::sync::Arc;

use loom::sync::atomic::{AtomicU8, Ordering::Relaxed};
use loom::thread;
use ringway_msqueue::SegmentQueue;
use ringway_testkit::heap::{self, Counting, Event};
use ringway_testkit::promises::*;
use ringway_testkit::{adapters, model_bounded, scripts};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

scripts!(hazard_nodes: HazardList, hazard_segments: HazardSegments; {
    a_stream_passes {
        before: &[Push, Pop],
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
    first_pushes_race_to_make_the_first_node {
        threads: &[&[Must(Push)], &[May(Pop), Must(Push), Must(Pop)]],
        preemptions: 1,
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
    a_node_passes_to_another_threads_scan {
        before: &[PushBatch(2)],
        threads: &[&[Must(Pop)], &[Must(Pop)]],
        preemptions: 2,
    }
    a_node_outlives_a_paused_push {
        before: &[Push, Pop],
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
    a_large_segment_is_cut_short_during_a_push {
        before: &[PushBatch(3), Pop, Pop],
        threads: &[&[Must(Push), Must(Push)], &[Must(Pop), May(Pop)]],
        preemptions: 2,
    }
    a_push_that_meets_the_end_is_not_lost {
        before: &[PushBatch(3), Pop, Pop],
        threads: &[&[Must(PushBatch(2)), Must(Pop)], &[Must(Pop)]],
        preemptions: 2,
    }
    consumers_race_to_shrink {
        before: &[PushBatch(4), Pop, Pop, Pop],
        threads: &[&[May(Pop)], &[May(Pop), Must(Push)]],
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

/// Turns are `Relaxed`, and lend no ordering.
fn wait_for(turn: &AtomicU8, number: u8) {
    while turn.load(Relaxed) != number {
        thread::yield_now();
    }
}

/// The reader sets its hazard first and pops last, so that its pop has no fence to lean on.
#[test]
fn a_new_count_is_not_paired_with_an_old_slot() {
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

/// A receiver that finds the channel closed may be the one that tells a third thread. It has set its
/// hazard beforehand, so that it has no fence to lean on.
#[test]
#[cfg(feature = "channel")]
fn whoever_hears_of_a_close_sees_what_came_before_it() {
    model_bounded(1, || {
        let (sender, receiver) = ringway_msqueue::channel::unbounded();
        sender.send(()).unwrap();
        receiver.try_recv().unwrap();
        receiver.try_recv().unwrap_err();
        let shared = Arc::new((receiver, AtomicU8::new(0), AtomicU8::new(0)));
        let (closers, watchers, (receiver, _, turn)) = (shared.clone(), shared.clone(), &*shared);
        let closer = thread::spawn(move || {
            let (_, written, turn) = &*closers;
            written.store(1, Relaxed);
            drop(sender);
            turn.store(1, Relaxed);
        });
        wait_for(turn, 1);
        let watcher = thread::spawn(move || {
            let (receiver, written, turn) = &*watchers;
            wait_for(turn, 2);
            assert!(!receiver.is_disconnected() || written.load(Relaxed) == 1);
        });
        receiver.try_recv().unwrap_err();
        turn.store(2, Relaxed);
        [watcher, closer].into_iter().for_each(|other| other.join().unwrap());
    });
}

#[test]
fn a_fenced_flag_loses_no_wake() {
    fences_make_a_handshake::<adapters::HazardList>();
    fences_make_a_handshake::<adapters::HazardSegments>();
}

/// Loom's threads keep their own records to the end. A call from inside the allocator borrows another,
/// and gives it back.
#[test]
fn a_record_passes_from_one_thread_to_another() {
    const ITEM: usize = 1237;

    fn call() {
        assert!(SegmentQueue::<u8>::new().is_empty());
    }

    fn call_if_reserving(event: Event) {
        if event == Event::Allocate(ITEM) {
            NESTED.store(true, Relaxed);
            call();
        }
    }

    static NESTED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

    model_bounded(2, || {
        let (queue, mut items) = (SegmentQueue::new(), Vec::new());
        queue.push([0_u8; ITEM]);
        let other = thread::spawn(call);
        assert_eq!(heap::with_hook(call_if_reserving, || queue.pop_batch(&mut items, 1)), 1);
        other.join().unwrap();
    });
    assert!(NESTED.load(Relaxed));
}
