//! Loom models of the four MPSC queues. Blocks have two slots here, and four behind a backlog.

#![cfg(loom)]

use loom::cell::UnsafeCell;
use loom::sync::Arc;
use loom::sync::atomic::{AtomicBool, Ordering::Relaxed};
use loom::thread;
use ringway_mpsc::intrusive::{Link, Queue};
use ringway_testkit::promises::*;
use ringway_testkit::script::{Script, Step};
use ringway_testkit::{Call, Storage, Subject, adapters, model, scripts};

/// The race to link a block multiplies the schedules, so the list of blocks gets one preemption fewer.
fn depth<Q: Subject>() -> usize {
    if Q::FACTS.storage == Storage::Blocks { 2 } else { 3 }
}

scripts!(bounded: BoundedMpsc, unbounded: UnboundedMpsc, linked: LinkedMpsc, intrusive: IntrusiveMpsc; {
    a_stream_passes {
        threads: &[&[Until(Push), Until(Push), Until(Push)], &[Until(Pop), Until(TryPop), May(Pop)]],
        preemptions: super::depth::<Q>(),
    }
    producers_race {
        threads: &[&[Must(Push)], &[Must(Push)], &[May(Pop), May(TryPop)]],
        preemptions: super::depth::<Q>(),
    }
    a_pop_waits_for_a_paused_producer {
        threads: &[&[Must(Push), Must(Pop)], &[Must(Push)]],
    }
    the_last_item_is_taken_during_a_push {
        before: &[Push],
        threads: &[&[Must(Push), May(Push)], &[Must(Pop), May(Pop)]],
    }
    batches_race {
        capacity: 3,
        before: &[Push],
        threads: &[&[May(PushBatch(2))], &[May(PushBatch(2)), Must(PopBatch(4)), May(PopBatch(2))]],
        preemptions: super::depth::<Q>(),
    }
});

scripts!(ring: BoundedMpsc; {
    a_new_position_is_not_paired_with_an_old_stamp {
        threads: &[&[Must(Push), Must(Pop), May(Push)], &[Must(Push)]],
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
});

scripts!(blocks: UnboundedMpsc; {
    producers_race_to_link_a_block {
        before: &[Push, Push],
        threads: &[&[Must(Push)], &[Must(Push)], &[Must(PopBatch(4)), May(Pop)]],
        preemptions: 2,
    }
    a_block_outlives_a_producer_that_saw_it {
        before: &[Push, Push],
        threads: &[
            &[Must(Push)],
            &[Must(Push), Must(PushBatch(2)), Must(PopBatch(6)), May(Pop), May(Pop), Must(Push)],
        ],
        preemptions: 2,
    }
    a_drained_block_is_reused {
        before: &[PushBatch(4), PopBatch(2)],
        threads: &[&[Must(Push), Must(PushBatch(2))], &[Must(PopBatch(4)), May(Pop), May(Pop)]],
        preemptions: 2,
    }
    a_spare_block_passes_to_a_producer {
        before: &[Push, Pop, Push, Pop, Push],
        threads: &[&[Must(Push), Must(Push)], &[Must(Pop), May(Pop), May(Pop)]],
        preemptions: 2,
    }
    a_large_block_is_cut_short_during_a_push {
        before: &[PushBatch(3), PopBatch(2)],
        threads: &[&[Must(Push), Must(Push)], &[Must(Pop), May(Pop), May(Pop)]],
        preemptions: 2,
    }
    producers_race_past_a_block_that_is_cut_short {
        before: &[PushBatch(3), PopBatch(2)],
        threads: &[&[Must(Push)], &[Must(Pop), Must(Push), Must(PopBatch(2)), May(Pop)]],
        preemptions: 2,
    }
    a_producer_walks_back_to_its_block {
        before: &[Push],
        threads: &[&[Must(Push)], &[Must(PushBatch(6)), Must(Pop), May(TryPop)]],
        preemptions: 2,
    }
    a_late_producer_starts_past_a_freed_block {
        before: &[Push, Push],
        threads: &[&[Must(Push), Must(PopBatch(4)), May(Pop)], &[Must(Push), Must(Push)]],
        preemptions: 2,
    }
});

/// Plain memory. Loom fails a model in which two uses of it are not ordered.
#[derive(Default)]
struct Plain(UnsafeCell<u32>);

// SAFETY: loom checks every use.
unsafe impl Sync for Plain {}

impl Plain {
    fn touch(&self) {
        self.0.with_mut(|_| ());
    }
}

/// Runs `writer` and `reader` on two threads. If the reader says so, it must see the writer's work.
fn check_ordered<W: Send + 'static, R: Send + 'static>(
    ends: impl Fn() -> (W, R) + Send + Sync + 'static,
    writer: fn(W),
    reader: fn(&mut R) -> bool,
) {
    model(move || {
        let (writing_end, mut reading_end) = ends();
        let plain = Arc::new(Plain::default());
        let seen = plain.clone();
        let other = thread::spawn(move || {
            if reader(&mut reading_end) {
                seen.touch();
            }
            (seen, reading_end)
        });
        plain.touch();
        writer(writing_end);
        other.join().unwrap();
    });
}

#[test]
fn abandonment_shows_what_the_other_side_did() {
    check_ordered(ringway_mpsc::linked::<u8>, drop, |consumer| consumer.is_abandoned());
    let reversed = || {
        let (producer, consumer) = ringway_mpsc::linked::<u8>();
        (consumer, producer)
    };
    check_ordered(reversed, drop, |producer| producer.is_abandoned());
}

#[test]
fn a_producer_told_not_full_finds_room() {
    model(|| {
        let (producer, mut consumer) = ringway_mpsc::bounded(1);
        producer.push(1).unwrap();
        let other = thread::spawn(move || assert!(producer.is_full() || producer.push(2).is_ok()));
        assert_eq!(consumer.pop(), Some(1));
        other.join().unwrap();
    });
}

#[test]
fn a_producers_gauges_ignore_the_slots_that_are_cut_off() {
    model(|| {
        let (producer, mut consumer) = ringway_mpsc::unbounded();
        producer.push_batch(&mut [1, 2, 3].into());
        assert_eq!(consumer.pop_batch(&mut Vec::new(), 2), 2);
        let other = thread::spawn(move || {
            assert!(producer.len() <= 1);
            producer.push(4);
            assert!(!producer.is_empty() && (1..=2).contains(&producer.len()));
        });
        assert_eq!(consumer.pop(), Some(3));
        other.join().unwrap();
    });
}

#[test]
fn len_never_sees_the_head_pass_the_tail() {
    model(|| {
        let (producer, mut consumer) = ringway_mpsc::unbounded();
        let watcher = producer.clone();
        let other = thread::spawn(move || assert!(watcher.len() <= 1));
        producer.push(1);
        assert_eq!(consumer.pop(), Some(1));
        other.join().unwrap();
    });
}

#[derive(Default)]
struct Job(Link, Plain);
ringway_mpsc::impl_linked!(Job, 0);

type Jobs = Queue<std::sync::Arc<Job>>;

#[test]
fn an_item_goes_into_only_one_of_two_queues() {
    model(|| {
        let job = std::sync::Arc::new(Job::default());
        let push = |job| {
            let queue = Jobs::new();
            (queue.push(job).is_ok(), queue)
        };
        let same = job.clone();
        let other = thread::spawn(move || push(same));
        let ours = push(job);
        assert_ne!(ours.0, other.join().unwrap().0);
    });
}

#[test]
fn a_popped_item_can_be_queued_again_at_once() {
    model(|| {
        let (queue, job) = (Arc::new(Jobs::new()), std::sync::Arc::new(Job::default()));
        assert!(queue.push(job.clone()).is_ok());
        let (shared, same) = (queue.clone(), job.clone());
        let other =
            thread::spawn(move || shared.push(same.clone()).map(|()| same.1.touch()).is_ok());
        job.1.touch();
        assert!(queue.consumer().unwrap().pop().is_some());
        assert_eq!(other.join().unwrap(), !queue.is_empty());
    });
}

#[test]
fn the_pending_pop_sees_the_work_of_a_refused_push() {
    model(|| {
        let (queue, job) = (Arc::new(Jobs::new()), std::sync::Arc::new(Job::default()));
        assert!(queue.push(job.clone()).is_ok());
        let work = Arc::new(AtomicBool::new(false));
        let (shared, done) = (queue.clone(), work.clone());
        let other = thread::spawn(move || {
            done.store(true, Relaxed);
            shared.push(job).is_ok()
        });
        assert!(queue.consumer().unwrap().pop().is_some());
        let seen = work.load(Relaxed);
        assert!(other.join().unwrap() || seen);
    });
}

#[test]
fn a_refused_push_does_not_mean_that_a_pop_finds_the_item_yet() {
    static HAS_MISSED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

    model(|| {
        let (queue, job) = (Arc::new(Jobs::new()), std::sync::Arc::new(Job::default()));
        let (shared, same) = (queue.clone(), job.clone());
        let other = thread::spawn(move || {
            let is_refused = shared.push(same).is_err();
            let is_found = shared.consumer().unwrap().pop().is_some();
            (is_refused, is_found, shared)
        });
        let _ = queue.push(job);
        let (is_refused, is_found, _shared) = other.join().unwrap();
        HAS_MISSED.fetch_or(is_refused && !is_found, Relaxed);
        assert!(is_found || queue.consumer().unwrap().pop().is_some());
    });
    assert!(HAS_MISSED.load(Relaxed));
}

#[test]
fn consumers_take_turns() {
    model(|| {
        let shared = Arc::new((Jobs::new(), Plain::default()));
        let consume = |shared: Arc<(Jobs, Plain)>| {
            if let Some(_turn) = shared.0.consumer() {
                shared.1.touch();
            }
            shared
        };
        let same = shared.clone();
        let other = thread::spawn(move || consume(same));
        let _kept = consume(shared);
        other.join().unwrap();
    });
}

#[test]
fn two_queues_share_one_order() {
    cross_two_queues::<adapters::BoundedMpsc>();
    cross_two_queues::<adapters::UnboundedMpsc>();
    cross_two_queues::<adapters::LinkedMpsc>();
}

#[test]
fn both_second_calls_fail_only_without_fences() {
    assert!(both_second_calls_can_fail::<adapters::BoundedMpsc>(false));
    assert!(!both_second_calls_can_fail::<adapters::BoundedMpsc>(true));
}

#[test]
fn a_fenced_flag_loses_no_wake() {
    fences_make_a_handshake::<adapters::BoundedMpsc>();
    fences_make_a_handshake::<adapters::UnboundedMpsc>();
    fences_make_a_handshake::<adapters::LinkedMpsc>();
}

#[test]
fn a_paced_pop_is_explored() {
    a_paced_pop_looks_again::<adapters::BoundedMpsc>();
    a_paced_pop_looks_again::<adapters::UnboundedMpsc>();
    a_paced_pop_looks_again::<adapters::LinkedMpsc>();
}

#[test]
fn a_paced_push_is_explored() {
    a_paced_push_looks_again::<adapters::BoundedMpsc>();
}

#[test]
fn try_pop_can_miss_although_a_later_push_has_finished() {
    const PUSH: Step = Step::Must(Call::Push);
    let script = Script { threads: &[&[PUSH], &[PUSH, Step::May(Call::TryPop)]], ..Script::NEW };
    assert!(script.can_end_with::<adapters::BoundedMpsc>(&[1, 0]));
}
