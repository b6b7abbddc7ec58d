//! What a call costs against a rival that wins every race.
//!
//! The rival runs inside the hook, before each step of the call, so the call never finds the queue as
//! it last saw it.

use ringway_primitives::sync::hints::hints_spent;

use super::frozen::play;
use super::hook::with_hook;
use super::stage::{Stage, Start};
use crate::Call::{self, *};
use crate::{Storage, Subject};

/// The hints that the manual allows one call.
const BUDGET: u64 = 256;

const PAUSES: bool = !cfg!(ringway_without = "pauses");

/// The rival gives up after this many steps, or a lock-free call would never end.
const PATIENCE: usize = 150;

/// The items that it moves in a turn: enough for the longest pause to seem worth making.
const RUN: usize = 20;

#[derive(Clone, Copy, Debug, Default)]
struct Cost {
    steps: usize,
    hints: u64,
}

/// No call spends more than one budget of hints. A queue with races to lose does spend some, and none
/// does in a build without pauses.
pub fn a_call_has_one_budget_of_pauses<Q: Subject>() {
    let facts = Q::FACTS;
    let calls = [Push, TryPush, ForcePush, PushBatch(3), Pop, TryPop, PopBatch(3)];
    let hints = calls.map(|call| worst_cost::<Q>(call).hints);
    let retries = facts.many_consumers || facts.many_producers && facts.is_bounded();
    let expected = match facts.many_producers {
        true if PAUSES && retries => BUDGET / 2 + 1..=BUDGET,
        true if PAUSES => 1..=BUDGET,
        false if PAUSES => 0..=BUDGET / 2,
        _ => 0..=0,
    };
    assert!(expected.contains(hints.iter().max().unwrap()), "{calls:?} spent {hints:?}");
}

/// A wait-free call ends while the rival is still going, and one that retries does not.
pub fn wait_free_calls_outrun_a_rival<Q: Subject>() {
    let facts = Q::FACTS;
    // Its fetch-add cannot fail. What has no bound is its walk back over blocks, which takes no step.
    let adds = facts.storage == Storage::Blocks && !facts.many_consumers;
    for (call, ends) in [(Push, facts.push_is_wait_free() || adds), (TryPop, !facts.many_consumers)]
    {
        let steps = worst_cost::<Q>(call).steps;
        assert_eq!(steps < PATIENCE / 2, ends, "{call:?} took {steps} steps");
    }
}

/// After the first miss, polling a queue that stays empty makes no pause.
pub fn an_idle_queue_is_polled_without_a_pause<Q: Subject>() {
    Stage::with::<Q, _>(Start::new(1000, 3, 0), |mut stage| {
        assert_eq!(stage.host.call(Pop), 0);
        let before = hints_spent();
        for call in [Pop, TryPop, PopBatch(3)].repeat(100) {
            assert_eq!(stage.host.call(call), 0);
        }
        assert_eq!(hints_spent(), before);
    });
}

/// The most that `call` takes, with a backlog or none, and with the rival early or late.
fn worst_cost<Q: Subject>(call: Call) -> Cost {
    let mut worst = Cost::default();
    // Setting a hazard takes three steps, so only a rival that waits that long lets a list call race.
    for (queued, head_start, period) in [(50, 0, 1), (50, 0, 3), (0, 0, 1), (0, 5, 1)] {
        Stage::with::<Q, _>(Start::new(1000, 3, queued), |mut stage| {
            let mut victim = stage.guest(call).expect("a new stage has every end");
            // The second call starts with what the first has learned.
            for _ in 0..2 {
                let (mut steps, mut rivals_hints, before) = (0, 0, hints_spent());
                let take_a_turn = || {
                    let before = hints_spent();
                    if (head_start..PATIENCE).contains(&steps) && steps % period == 0 {
                        play(&mut stage.host, &[TryPush, TryPop].repeat(RUN));
                    }
                    steps += 1;
                    rivals_hints += hints_spent() - before;
                };
                with_hook(take_a_turn, || victim.call(call));
                let hints = hints_spent() - before - rivals_hints;
                worst = Cost { steps: worst.steps.max(steps), hints: worst.hints.max(hints) };
            }
            stage.audit(vec![victim]).unwrap();
        });
    }
    worst
}
