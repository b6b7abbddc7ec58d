//! The queues as other flags build them: with 32-bit positions, and without pauses.
//!
//! `cargo xtask narrow` and `cargo xtask pauses` run these, under the step hook. Every counter then
//! starts just short of wrapping.

#![cfg(all(
    ringway_steps,
    not(loom),
    any(clippy, ringway_positions = "32", ringway_without = "pauses")
))]

/// Makes one test of `$check` for each subject.
macro_rules! for_each {
    ($check:ident: $($name:ident: $subject:ident),+) => {$(
        #[test]
        fn $name() {
            ringway_testkit::watchdog($check::<ringway_testkit::adapters::$subject>);
        }
    )+};
}

#[cfg(any(clippy, ringway_positions = "32"))]
mod narrow {
    use ringway_primitives::seq::Seq;
    use ringway_testkit::suite::{items, threads};
    use ringway_testkit::{Subject, steps};

    fn works_across_the_wrap<Q: Subject>() {
        items::drops_each_item_once::<Q>();
        threads::mixed_calls_on_threads_that_come_and_go::<Q>();
        steps::check_with_delays::<Q>(0..100).unwrap();
    }

    for_each!(works_across_the_wrap:
        bounded_mpsc: BoundedMpsc, unbounded_mpsc: UnboundedMpsc, mpmc: Mpmc,
        lock_free_mpmc: LockFreeMpmc, hazard_list: HazardList, hazard_segments: HazardSegments,
        unbounded_mpsc_channel: UnboundedMpscChannel, mpmc_channel: MpmcChannel,
        any_ring: AnyRingChannel, any_msqueue: AnyMsqueueChannel);

    #[test]
    fn a_capacity_must_leave_bits_for_the_laps() {
        assert_eq!(Seq::BITS, 32);
        let error = ringway_mpmc::Queue::<()>::try_new(1 << 28).unwrap_err();
        assert_eq!(error.to_string(), "queue capacity is too large");
    }
}

#[cfg(any(clippy, ringway_without = "pauses"))]
mod no_pauses {
    use std::pin::pin;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    use std::task::{Context, Waker};

    use ringway_primitives::sync::steps::set_hook;
    use ringway_testkit::steps::a_call_has_one_budget_of_pauses;

    for_each!(a_call_has_one_budget_of_pauses:
        bounded_mpsc: BoundedMpsc, unbounded_mpsc: UnboundedMpsc, linked_mpsc: LinkedMpsc,
        mpmc: Mpmc, lock_free_mpmc: LockFreeMpmc, hazard_list: HazardList,
        hazard_segments: HazardSegments);

    /// Each look of a spin would be a step.
    #[test]
    fn a_task_waits_without_spinning_first() {
        let (_sender, receiver) = ringway_mpmc::channel::bounded::<u8>(1);
        let cx = &mut Context::from_waker(Waker::noop());
        static STEPS: AtomicUsize = AtomicUsize::new(0);
        set_hook(Some(|| _ = STEPS.fetch_add(1, Relaxed)));
        let mut wait = || {
            assert!(pin!(receiver.recv_async()).poll(cx).is_pending());
            STEPS.swap(0, Relaxed)
        };
        let first = wait();
        assert!((0..4000).all(|_| wait() <= first));
    }
}
