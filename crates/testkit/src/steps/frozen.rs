//! For every starting state, every call and every step of it: freeze it there and see what follows.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ringway_primitives::sync::hints::hints_spent;

use super::Failure;
use super::freeze::while_frozen;
use super::stage::{Stage, Start};
use crate::Call::{self, *};
use crate::client::Client;
use crate::{Facts, Fault, Subject};

/// A call that takes this many steps beside a frozen thread is waiting for it.
const WAITING: usize = 2000;

/// How often [`check_progress`] repeats its calls.
const ROUNDS: usize = 1000;

/// The outcome of one freeze: `None` if the call had no such step.
type Outcome = Option<Result<(), Fault>>;

/// Checks that `calls`, repeated a thousand times, never wait for a frozen thread, that `len` stays
/// in range, and that no item is lost. Where no call ever waits, thousands must also succeed.
pub fn check_progress<Q: Subject>(calls: &[Call]) -> Result<(), Failure> {
    let facts = Q::FACTS;
    let lock_free = facts.many_producers && facts.many_consumers && !facts.pop_waits;
    at_every_step::<Q>(&frozen_calls(facts), &|mut stage, start, frozen, step| {
        let mut victim = stage.guest(frozen)?;
        let host = &mut stage.host;
        let outcome = while_frozen(
            step,
            || _ = victim.call(frozen),
            |freeze| {
                let mut moved = 0;
                for &call in calls.iter().cycle().take(ROUNDS * calls.len()) {
                    if host.can(call) {
                        moved += freeze.within(WAITING, || host.call(call));
                    }
                    if freeze.has_thawed() {
                        return Err(Fault::Waited(call));
                    }
                    let most = host.next.index as usize - start.passed;
                    check_len(host.queue_len(), facts, start, most + frozen.size())?;
                }
                // The frozen call may hold the only slot there is.
                let starved = lock_free && facts.room(start.capacity) > 1 && moved < 2 * ROUNDS;
                if starved { Err(Fault::Starved(moved)) } else { Ok(()) }
            },
        )?;
        Some(outcome.and_then(|()| stage.audit(vec![victim])))
    })
}

/// Checks the history of a few exact calls made around a frozen one, which is released if they wait.
pub fn check_frozen_histories<Q: Subject>() -> Result<(), Failure> {
    let calls = frozen_calls(Q::FACTS);
    scripts(Q::FACTS).iter().try_for_each(|script| check_around::<Q>(&calls, script).map(drop))
}

/// Checks the history of `script` around each of `calls`. Returns how often the frozen call paused and
/// then moved something.
pub(super) fn check_around<Q: Subject>(calls: &[Call], script: &[Call]) -> Result<usize, Failure> {
    // Nothing here depends on telling a wait from a slow call, so a waiting call is let off early.
    let budget = if Q::FACTS.pop_waits { 32 } else { WAITING };
    let retries = AtomicUsize::new(0);
    at_every_step::<Q>(calls, &|mut stage, _, frozen, step| {
        let mut victim = stage.guest(frozen)?;
        let (history, host) = (&stage.history, &mut stage.host);
        while_frozen(
            step,
            || {
                let has_moved = history.record(&mut victim, frozen) > 0;
                retries.fetch_add(usize::from(has_moved && hints_spent() > 0), Relaxed);
            },
            |freeze| {
                for &call in script {
                    if host.can(call) {
                        freeze.within(budget, || history.record(host, call));
                    }
                }
            },
        )?;
        Some(stage.check_history(vec![victim]))
    })?;
    Ok(retries.into_inner())
}

/// Freezes the gauges of each end while the other ends move, and checks that `len` is in range.
pub fn check_frozen_len<Q: Subject>() -> Result<(), Failure> {
    for script in scripts(Q::FACTS) {
        at_every_step::<Q>(&[Push, Pop], &|mut stage, start, side, step| {
            let mut victim = stage.guest(side)?;
            let (mut len, host) = (None, &mut stage.host);
            let (answer, reader) = (&mut len, &mut victim);
            while_frozen(step, move || *answer = reader.queue_len(), |_| play(host, &script))?;
            let most = host.next.index as usize - start.passed;
            Some(check_len(len, Q::FACTS, start, most).and_then(|()| stage.audit(vec![victim])))
        })?;
    }
    Ok(())
}

fn at_every_step<Q: Subject>(
    calls: &[Call],
    run: &dyn Fn(Stage<'_>, Start, Call, usize) -> Outcome,
) -> Result<(), Failure> {
    let mut freezes = 0;
    for start in Start::all::<Q>() {
        for &call in calls {
            for step in 0.. {
                match Stage::with::<Q, _>(start, |stage| run(stage, start, call, step)) {
                    None => break,
                    Some(Ok(())) => freezes += 1,
                    Some(Err(fault)) => {
                        let run = format!("{call:?} frozen after {step} steps from {start:?}");
                        return Err(Failure { fault, run });
                    }
                }
            }
        }
    }
    assert!(freezes > 0, "the queue took no step through the shim");
    Ok(())
}

fn frozen_calls(facts: Facts) -> Vec<Call> {
    let mut calls = vec![Push, Pop, PushBatch(3), PopBatch(3)];
    calls.extend(facts.evicts.then_some(ForcePush));
    calls
}

/// What another thread does during a freeze: one call, a fill, a drain, or exact laps of a ring.
fn scripts(facts: Facts) -> Vec<Vec<Call>> {
    let mut scripts = vec![
        vec![Push],
        vec![Pop],
        [[Push; 4], [Pop; 4]].concat(),
        [[Pop; 4], [Push; 4]].concat(),
        [Push, Pop].repeat(3),
        [Pop, Push].repeat(4),
    ];
    scripts.extend(facts.evicts.then(|| vec![ForcePush, Pop, ForcePush, ForcePush, Push]));
    scripts
}

/// Makes those of the calls that `client` has the end for.
pub(super) fn play(client: &mut Client<'_>, script: &[Call]) {
    for &call in script {
        if client.can(call) {
            client.call(call);
        }
    }
}

/// Checks `len` against the capacity, and against the `most` items that can have been queued.
fn check_len(len: Option<usize>, facts: Facts, start: Start, most: usize) -> Result<(), Fault> {
    match len {
        Some(len) if len > facts.room(start.capacity).min(most) => Err(Fault::LenOutOfRange(len)),
        _ => Ok(()),
    }
}
