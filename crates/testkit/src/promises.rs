//! Loom models of the promises that several queues make, or are known not to.

use std::sync::Arc;

use loom::sync::atomic::Ordering::{Relaxed, SeqCst};
use loom::sync::atomic::{AtomicBool, fence};
use loom::thread;

use crate::Call::*;
use crate::client::Client;
use crate::script::Script;
use crate::script::Step::*;
use crate::{Ends, Subject, Tag, model_bounded};

/// A ring of two slots holds one item. One thread pushes twice and another pops twice. Returns whether
/// both second calls can fail, which no single order of the four allows.
pub fn both_second_calls_can_fail<S: Subject>(is_fenced: bool) -> bool {
    let threads: &[&[_]] = match is_fenced {
        true => &[&[Must(Push), Fence, May(Push)], &[Must(Pop), Fence, May(Pop)]],
        false => &[&[Must(Push), May(Push)], &[Must(Pop), May(Pop)]],
    };
    Script { before: &[Push], threads, ..Script::NEW }.can_end_with::<S>(&[0, 0])
}

/// In some schedule a pop misses, paces itself, and gets its item at the second look.
pub fn a_paced_pop_looks_again<S: Subject>() {
    let script = Script { before: &[Push, Pop], preemptions: 2, ..Script::NEW };
    assert_paced::<S>(Script { threads: &[&[May(TryPop)], &[Must(Push)]], ..script });
}

/// In some schedule a push finds the ring full, paces itself, and gets a slot at the second look.
pub fn a_paced_push_looks_again<S: Subject>() {
    let script = Script { before: &[Push, Pop, Push, Push], preemptions: 2, ..Script::NEW };
    assert_paced::<S>(Script { threads: &[&[May(TryPush)], &[Must(Pop)]], ..script });
}

/// The second thread's call cannot miss, so a pause is the first's.
fn assert_paced<S: Subject>(script: Script) {
    let outcomes = script.outcomes::<S>();
    assert!(outcomes.iter().any(|it| it.has_paused && it.last_moved[0] == 1), "{outcomes:?}");
}

/// Two threads each push to a queue and then pop from the other's. One of them must find an item,
/// or the two queues' calls fit no single order.
pub fn cross_two_queues<S: Subject>() {
    let shape = S::FACTS.shape(2, 1, 1);
    model_bounded(2, move || {
        S::with(shape, |mut left: Ends<'_, Tag>| {
            S::with(shape, |mut right: Ends<'_, Tag>| {
                let mut clients = [0, 1].map(Client::new);
                (clients[0].producer, clients[0].consumer) =
                    (left.producers.pop(), right.consumers.pop());
                (clients[1].producer, clients[1].consumer) =
                    (right.producers.pop(), left.consumers.pop());
                let cross = |client: &mut Client<'_>| {
                    assert_eq!(client.call(Push), 1);
                    client.call(Pop) == 1
                };
                assert!(either(clients, cross, cross), "both queues said empty");
            });
        });
    });
}

/// A consumer raises a flag and then pops, and a producer pushes and then reads the flag, each with a
/// `SeqCst` fence between. One of them sees the other, so no wake is lost.
pub fn fences_make_a_handshake<S: Subject>() {
    model_bounded(2, || {
        S::with(S::FACTS.shape(2, 1, 1), |mut ends: Ends<'_, Tag>| {
            let mut clients = [0, 1].map(Client::new);
            (clients[0].producer, clients[1].consumer) =
                (ends.producers.pop(), ends.consumers.pop());
            let is_asleep = Arc::new(AtomicBool::new(false));
            let flag = Arc::clone(&is_asleep);
            let wakes = |producer: &mut Client<'_>| {
                assert_eq!(producer.call(Push), 1);
                fence(SeqCst);
                is_asleep.load(Relaxed)
            };
            let stays_awake = move |consumer: &mut Client<'_>| {
                flag.store(true, Relaxed);
                fence(SeqCst);
                consumer.call(Pop) == 1
            };
            assert!(either(clients, wakes, stays_awake), "the wake was lost");
        });
    });
}

/// Gives each client a thread, and returns whether either's work says `true`.
fn either(
    clients: [Client<'_>; 2],
    our_work: impl FnOnce(&mut Client<'_>) -> bool,
    their_work: impl FnOnce(&mut Client<'_>) -> bool + 'static,
) -> bool {
    // SAFETY: the thread is joined below, before the ends' queues go.
    let [mut ours, mut theirs]: [Client<'static>; 2] = unsafe { std::mem::transmute(clients) };
    let other = thread::spawn(move || (their_work(&mut theirs), theirs));
    our_work(&mut ours) | other.join().unwrap().0
}
