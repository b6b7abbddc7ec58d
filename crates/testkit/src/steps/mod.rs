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
mod stage;

use std::fmt;

pub use delays::check_with_delays;
pub use frozen::{check_frozen_histories, check_frozen_len, check_progress};
pub use memory::{Growth, growth_while_frozen};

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
