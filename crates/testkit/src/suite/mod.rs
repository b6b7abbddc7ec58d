//! The tests that queues share, and the macro that applies them to one.

pub mod capacity;
pub mod crowd;
pub mod items;
pub mod memory;
pub mod model;
pub mod threads;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{PoisonError, RwLock};

use crate::{CAPACITIES, Subject, watchdog};

/// Hazard pointers and epochs are process-wide: one test's threads hold up, or free, another's memory.
static RECLAMATION: RwLock<()> = RwLock::new(());

/// Runs a test under the watchdog, and never beside one that measures deferred frees.
pub fn run(test: impl FnOnce()) {
    let _shared = RECLAMATION.read().unwrap_or_else(PoisonError::into_inner);
    watchdog(test);
}

/// Runs a test that measures the memory of a `Q`: alone, if other threads could disturb it.
pub fn run_measured<Q: Subject>(test: impl FnOnce()) {
    if Q::FACTS.frees_later { run_alone(test) } else { run(test) }
}

/// Runs a test under the watchdog, and beside no other that this module runs.
pub fn run_alone(test: impl FnOnce()) {
    let _alone = RECLAMATION.write().unwrap_or_else(PoisonError::into_inner);
    watchdog(test);
}

/// `count`, or a fiftieth of it under Miri.
pub const fn scaled(count: usize) -> usize {
    if cfg!(miri) { count.div_ceil(50) } else { count }
}

/// Runs `f`, which must panic, and returns the message.
#[track_caller]
pub fn panic_message<R>(f: impl FnOnce() -> R) -> String {
    let Err(payload) = catch_unwind(AssertUnwindSafe(f)) else {
        panic!("the call did not panic");
    };
    match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(payload) => payload.downcast_ref::<&str>().copied().unwrap_or_default().to_owned(),
    }
}

/// An item that implements no trait.
pub struct Opaque;

fn capacities() -> &'static [usize] {
    if cfg!(miri) { &CAPACITIES[..4] } else { &CAPACITIES }
}

/// Makes a module of tests for one [`Subject`] from [`adapters`](crate::adapters).
///
/// `suite!(heap: Spsc, bounded, heap_ring, queue)` has the tests for every subject, and these groups:
///
/// | Group | For | Checks |
/// |---|---|---|
/// | `bounded` | anything that can be full | exact capacity, no allocation |
/// | `heap_ring` | those of them on the heap | size, large items, untouched pages |
/// | `whole` | those with `push_batch_all` | all or nothing, side by side |
/// | `unbounded` | the rest | memory levels off and returns, large items |
/// | `blocks` | lists of arrays | bytes an item, bytes a block, shrinking |
/// | `small` | unbounded, and freeing at once | bytes when empty |
/// | `queue` | all but channels | which calls wait for a frozen thread, pauses |
#[macro_export]
macro_rules! suite {
    ($module:ident: $subject:ident $(, $group:ident)*) => {
        mod $module {
            type Q = $crate::adapters::$subject;

            $crate::suite!(@common);
            $($crate::suite!(@$group);)*
        }
    };
    (@common) => {
        $crate::suite!(@tests suite::model: agrees_with_a_vecdeque, batches_append_to_what_is_there);
        $crate::suite!(@tests suite::threads:
            exact_calls_under_threads, try_calls_under_threads, batches_under_threads,
            slices_under_threads, mixed_calls_on_threads_that_come_and_go,
            works_in_thread_local_destructors);
        $crate::suite!(@tests suite::items:
            drops_each_item_once, survives_a_panicking_drop, never_drops_a_popped_item,
            carries_borrowed_over_aligned_cells, carries_zero_sized_items);
        #[cfg(ringway_steps)]
        $crate::suite!(@tests steps:
            is_linearizable_under_random_delays, is_linearizable_around_a_frozen_thread);

        #[test]
        #[cfg(not(ringway_steps))]
        #[cfg_attr(miri, ignore = "needs a real scheduler")]
        fn memory_is_bounded_in_a_crowd() {
            $crate::suite::run_alone($crate::suite::crowd::memory_is_bounded_in_a_crowd::<Q>);
        }
    };
    (@bounded) => {
        $crate::suite!(@tests suite::capacity: holds_exactly_its_capacity);
        $crate::suite!(@measured allocates_nothing_after_construction);
    };
    (@heap_ring) => {
        $crate::suite!(@tests suite::items: carries_large_items_on_a_small_stack);
        $crate::suite!(@measured ring_is_no_larger_than_promised);

        #[test]
        #[cfg(target_os = "linux")]
        #[cfg_attr(any(miri, ringway_steps), ignore = "needs real pages, and slots that start as zeros")]
        fn a_huge_ring_touches_no_pages() {
            $crate::suite::run_alone($crate::suite::memory::a_huge_ring_touches_no_pages::<Q>);
        }
    };
    (@whole) => {
        $crate::suite!(@tests suite::capacity: takes_a_whole_batch_or_none);
        $crate::suite!(@tests suite::threads: whole_batches_under_threads);
        #[cfg(ringway_steps)]
        $crate::suite!(@tests steps: whole_batches_are_linearizable);
    };
    (@small) => {
        $crate::suite!(@measured #[cfg_attr(miri, ignore = "needs blocks of the real sizes")]
            an_empty_queue_is_small);
    };
    (@unbounded) => {
        $crate::suite!(@tests suite::items: carries_large_items_on_a_small_stack);
        $crate::suite!(@measured #[cfg_attr(miri, ignore = "needs megabytes of items")]
            memory_levels_off, #[cfg_attr(miri, ignore = "needs megabytes of items")]
            drained_burst_is_given_back);
    };
    (@blocks) => {
        $crate::suite!(@measured #[cfg_attr(miri, ignore = "needs megabytes of items")]
            blocks_are_dense, blocks_are_sized_in_bytes);
        $crate::suite!(@tests suite::memory: shrinks_after_racing_bursts);
        #[cfg(ringway_steps)]
        $crate::suite!(@tests steps: shrinks_around_a_frozen_pop);
    };
    (@queue) => {
        #[cfg(ringway_steps)]
        $crate::suite!(@tests steps:
            others_get_past_a_frozen_thread, len_stays_in_range_when_frozen,
            a_paced_retry_is_linearizable, a_call_has_one_budget_of_pauses,
            wait_free_calls_outrun_a_rival, an_idle_queue_is_polled_without_a_pause);
    };
    (@tests $first:ident $(::$second:ident)?: $test:ident $(, $rest:ident)*) => {
        #[test]
        fn $test() {
            $crate::suite::run($crate::$first $(::$second)?::$test::<Q>);
        }

        $crate::suite!(@tests $first $(::$second)?: $($rest),*);
    };
    (@tests $($path:ident)::+:) => {};
    (@measured $($(#[$attribute:meta])* $test:ident),+) => {
        $(#[test]
        $(#[$attribute])*
        fn $test() {
            $crate::suite::run_measured::<Q>($crate::suite::memory::$test::<Q>);
        })+
    };
}
