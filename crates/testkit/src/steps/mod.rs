//! Checks that take control of a queue between its atomic steps. They need `--cfg ringway_steps`.
//!
//! None of them reads a clock, and only one thread runs at a time until a frozen one is released.
//! A busy machine makes them slower and does not change what they find.

mod delays;
mod freeze;
mod frozen;
mod history;
mod hook;
mod memory;
mod rival;
mod stage;

use std::fmt;

pub use delays::check_with_delays;
pub use frozen::{check_frozen_histories, check_frozen_len, check_progress};
pub use memory::{
    Growth, growth_while_frozen, growth_while_reclaiming, shrinks_around_a_frozen_pop,
};
pub use rival::{
    a_call_has_one_budget_of_pauses, an_idle_queue_is_polled_without_a_pause,
    wait_free_calls_outrun_a_rival,
};

use crate::Call::*;
use crate::{Fault, Subject};

/// A fault, and the run that showed it.
pub struct Failure {
    /// What was wrong.
    pub fault: Fault,
    /// The seed, or the state and step, that brings it back.
    pub run: String,
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?}", self.run, self.fault)
    }
}

/// Exact calls are those of one FIFO, in a thousand seeded schedules.
pub fn is_linearizable_under_random_delays<Q: Subject>() {
    check_with_delays::<Q>(0..1000).unwrap();
}

/// Exact calls are those of one FIFO, whichever step another call is frozen at.
pub fn is_linearizable_around_a_frozen_thread<Q: Subject>() {
    check_frozen_histories::<Q>().unwrap();
}

/// The histories that are checked include calls that miss, pace themselves and then succeed.
pub fn a_paced_retry_is_linearizable<Q: Subject>() {
    let facts = Q::FACTS;
    // The other thread is on the other side, so no pause is for a lost race.
    let pops = frozen::check_around::<Q>(&[Pop], &[Push]).unwrap();
    assert_eq!(pops > 0, facts.paces());
    if facts.is_bounded() {
        let pushes = frozen::check_around::<Q>(&[Push], &[Pop]).unwrap();
        assert_eq!(pushes > 0, facts.paces());
    }
}

/// A whole batch is refused only if at some instant it did not fit, and nothing comes between its items.
pub fn whole_batches_are_linearizable<Q: Subject>() {
    let pushes = [Push, PushBatchAll(2), PushSliceAll(2), PushSliceAll(3)];
    delays::check_pushes_with_delays::<Q>(0..300, pushes).unwrap();
    for script in [&[Push][..], &[Pop], &[Pop, Pop, PushBatchAll(2)]] {
        frozen::check_around::<Q>(&[PushBatchAll(2), PushSliceAll(3), Pop], script).unwrap();
    }
}

/// `len` is in range although the queue moves on between its steps.
pub fn len_stays_in_range_when_frozen<Q: Subject>() {
    check_frozen_len::<Q>().unwrap();
}

/// The calls that promise not to wait get past a frozen thread, and the others are caught waiting.
pub fn others_get_past_a_frozen_thread<Q: Subject>() {
    let facts = Q::FACTS;
    let pushes = if facts.push_waits { [TryPush; 3] } else { [Push, TryPush, PushBatch(2)] };
    let pops = if facts.pop_waits { [TryPop; 3] } else { [Pop, TryPop, PopBatch(2)] };
    check_progress::<Q>(&[pushes, pops].concat()).unwrap();

    for (waits, call, calls) in
        [(facts.push_waits, Push, [Push, TryPop]), (facts.pop_waits, Pop, [TryPush, Pop])]
    {
        if waits {
            let failure = check_progress::<Q>(&calls).expect_err("the wait is detected");
            assert_eq!(failure.fault, Fault::Waited(call));
        }
    }
}
