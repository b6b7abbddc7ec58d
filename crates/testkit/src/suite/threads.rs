//! No loss, no repeat and each producer's order, with real threads.

use std::cell::Cell;
use std::sync::mpsc::{self, Sender};
use std::thread;

use super::scaled;
use crate::Call::{self, *};
use crate::{Item, Subject, Tag, Traffic};

/// A batch that is larger than the small queues.
const LARGE: usize = if cfg!(miri) { 5 } else { 37 };

/// The capacity, producers, consumers and items a producer of each run.
const SHAPES: &[(usize, usize, usize, usize)] =
    &[(1, 2, 2, 150), (3, 3, 2, 300), (4, 1, 3, 500), (1000, 3, 3, 6000)];

/// `push` and `pop`.
pub fn exact_calls_under_threads<Q: Subject>() {
    in_several_shapes::<Q, Tag>(&[Push, Pop], usize::MAX);
}

/// `try_push` and `try_pop`.
pub fn try_calls_under_threads<Q: Subject>() {
    in_several_shapes::<Q, Tag>(&[TryPush, TryPop], usize::MAX);
}

/// Batches of boxes, smaller and larger than the queue.
pub fn batches_under_threads<Q: Subject>() {
    let calls = [PushBatch(2), PushBatch(LARGE), PopBatch(3), PopBatch(usize::MAX)];
    in_several_shapes::<Q, Box<Tag>>(&calls, usize::MAX);
}

/// Slices, smaller and larger than the queue.
pub fn slices_under_threads<Q: Subject>() {
    let calls = [PushSlice(2), PushSlice(LARGE), PopSlice(3), PopSlice(LARGE * 4 / 3)];
    in_several_shapes::<Q, Tag>(&calls, usize::MAX);
}

/// Whole batches go in side by side or not at all, while other producers push.
pub fn whole_batches_under_threads<Q: Subject>() {
    let calls = [Push, PushBatchAll(2), PushSliceAll(3), PushSliceAll(LARGE), Pop, PopBatch(LARGE)];
    in_several_shapes::<Q, Tag>(&calls, usize::MAX);
}

/// Every kind of call at once, while the ends pass from thread to thread.
pub fn mixed_calls_on_threads_that_come_and_go<Q: Subject>() {
    let pushes = [Push, TryPush, ForcePush, PushBatch(3), Send(1), Send(4)];
    let pops = [Pop, TryPop, PopBatch(3), Recv(1), Recv(4)];
    in_several_shapes::<Q, Box<Tag>>(&[&pushes[..], &pops].concat(), scaled(500));
}

fn in_several_shapes<Q: Subject, I: Item>(calls: &[Call], shift: usize) {
    let shapes = if cfg!(miri) { &SHAPES[..2] } else { SHAPES };
    for (seed, &(capacity, producers, consumers, items)) in (0..).zip(shapes) {
        let shape = Q::FACTS.shape(capacity, producers, consumers);
        let traffic = Traffic { shape, items: scaled(items), calls: calls.to_vec(), shift, seed };
        let totals = traffic.run::<Q, I>().unwrap_or_else(|fault| panic!("{fault:?}: {traffic:?}"));
        assert!(totals.items >= (traffic.items * shape.producers) as u64);
    }
}

/// A queue works while its thread exits, before and after any thread-local of its own is destroyed.
pub fn works_in_thread_local_destructors<Q: Subject>() {
    struct AtExit(fn() -> bool, Sender<bool>);

    impl Drop for AtExit {
        fn drop(&mut self) {
            self.1.send(self.0()).expect("the test waits for the answer");
        }
    }

    thread_local! {
        static EARLY: Cell<Option<AtExit>> = const { Cell::new(None) };
        static LATE: Cell<Option<AtExit>> = const { Cell::new(None) };
    }

    let (answer, answers) = mpsc::channel();
    let exiting = thread::spawn(move || {
        EARLY.set(Some(AtExit(passes_items::<Q>, answer.clone())));
        assert!(passes_items::<Q>());
        LATE.set(Some(AtExit(passes_items::<Q>, answer)));
    });
    exiting.join().unwrap();
    assert_eq!(answers.iter().collect::<Vec<_>>(), [true, true]);
}

fn passes_items<Q: Subject>() -> bool {
    Q::with_pair(2, |producer, consumer| {
        (0..scaled(3000) as u64)
            .all(|item| producer.push(item).is_ok() && consumer.pop() == Some(item))
    })
}
