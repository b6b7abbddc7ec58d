//! Writing and reading in place.

use std::cell::Cell;
use std::{iter, mem, thread};

use ringway_primitives::pause::Backoff;
use ringway_spsc::{Consumer, Producer, bounded};
use ringway_testkit::suite::items::five_with_a_panic;
use ringway_testkit::suite::{panic_message, scaled};
use ringway_testkit::{Counted, Ledger, watchdog};

thread_local! {
    static LEDGER: Ledger = Ledger::new();
    static DEFAULTS_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// A counted item with a `Default`, which panics once `DEFAULTS_LEFT` runs out.
struct Blank(Counted);

impl Default for Blank {
    fn default() -> Self {
        DEFAULTS_LEFT.set(DEFAULTS_LEFT.get().checked_sub(1).expect("no more defaults"));
        Self(LEDGER.with(Ledger::item))
    }
}

/// How often each blank made by `run` has been dropped.
fn blank_drops(run: impl FnOnce()) -> Vec<usize> {
    let first = LEDGER.with(Ledger::drops).len();
    run();
    LEDGER.with(Ledger::drops).split_off(first)
}

/// An empty queue of five slots whose next two are the last of the buffer.
fn near_the_end<T>(filler: impl Fn() -> T) -> (Producer<T>, Consumer<T>) {
    let (mut producer, mut consumer) = bounded(5);
    assert_eq!(producer.write_chunk(3).fill(iter::repeat_with(filler)), 3);
    assert_eq!(consumer.clear(), 3);
    (producer, consumer)
}

#[test]
fn a_chunk_is_as_long_as_asked_or_as_the_queue_allows() {
    let (mut producer, mut consumer) = bounded(4);
    assert!(consumer.read_chunk(1).is_empty() && producer.write_chunk(0).is_empty());
    assert_eq!(producer.write_chunk(3).fill(0..), 3);
    assert_eq!(producer.write_chunk(usize::MAX).len(), 1);
    assert_eq!(consumer.read_chunk(2).len(), 2);
    assert_eq!(consumer.read_chunk(usize::MAX).len(), 3);
}

#[test]
fn chunks_wrap_as_two_slices() {
    let (mut producer, mut consumer) = near_the_end(|| 0);
    let mut chunk = producer.write_chunk_default(4);
    let (first, second) = chunk.as_mut_slices();
    first.copy_from_slice(&[1, 2]);
    second.copy_from_slice(&[3, 4]);
    assert!(consumer.is_empty());
    chunk.commit_all();

    let mut chunk = consumer.read_chunk(5);
    assert_eq!(chunk.as_slices(), (&[1, 2][..], &[3, 4][..]));
    chunk.as_mut_slices().1[1] = 40;
    chunk.commit(3);
    assert_eq!((consumer.pop(), consumer.pop()), (Some(40), None));
}

#[test]
fn only_the_committed_slots_of_an_uninitialised_chunk_are_read() {
    let (mut producer, mut consumer) = bounded(4);
    let mut chunk = producer.write_chunk(4);
    chunk.as_mut_slices().0[0].write(String::from("one"));
    // SAFETY: the first slot has just been written.
    unsafe { chunk.commit(1) };
    assert_eq!(consumer.read_chunk(4).into_iter().collect::<Vec<_>>(), ["one"]);
}

#[test]
fn fill_takes_no_more_than_fits_and_stops_with_its_iterator() {
    let (mut producer, consumer) = near_the_end(|| 0);
    let mut items = 1..=5;
    assert_eq!(producer.write_chunk(2).fill(&mut items), 2);
    assert_eq!(items.next(), Some(3));
    assert_eq!(producer.write_chunk(3).fill(items), 2);
    assert!(consumer.iter().eq(&[1, 2, 4, 5]));
}

#[test]
fn fill_keeps_what_came_before_a_panic() {
    let ledger = Ledger::new();
    let (mut producer, mut consumer) = bounded(4);
    let items = (0..).map(|index| if index < 2 { ledger.item() } else { panic!("dry") });
    assert_eq!(panic_message(|| producer.write_chunk(4).fill(items)), "dry");
    assert_eq!(consumer.clear(), 2);
    ledger.assert_all_dropped_once();
}

#[test]
fn defaults_that_are_not_committed_are_dropped() {
    let (mut producer, mut consumer) = near_the_end(Blank::default);
    assert_eq!(blank_drops(|| drop(producer.write_chunk_default(4))), [1; 4]);
    assert_eq!(blank_drops(|| producer.write_chunk_default(4).commit(1)), [0, 1, 1, 1]);
    let committed = consumer.pop().unwrap().0.id();
    assert_eq!((LEDGER.with(Ledger::drops)[committed], consumer.len()), (1, 0));
}

#[test]
fn a_default_that_panics_leaves_the_queue_empty() {
    let (mut producer, consumer) = near_the_end(Blank::default);
    DEFAULTS_LEFT.set(3);
    let drops = blank_drops(|| drop(panic_message(|| producer.write_chunk_default(5))));
    DEFAULTS_LEFT.set(usize::MAX);
    assert_eq!((drops, consumer.len()), (vec![1; 3], 0));
}

#[test]
fn an_unused_or_forgotten_chunk_changes_nothing() {
    let ledger = Ledger::new();
    let (mut producer, mut consumer) = bounded(4);
    producer.push(ledger.item()).unwrap();
    let _ = producer.write_chunk(3);
    let _ = consumer.read_chunk(3);
    let _ = mem::ManuallyDrop::new(producer.write_chunk(3));
    let _ = mem::ManuallyDrop::new(consumer.read_chunk(3));
    producer.push(ledger.item()).unwrap();
    assert!(consumer.iter().map(Counted::id).eq([0, 1]));
    drop((producer, consumer));
    ledger.assert_all_dropped_once();
}

#[test]
fn forgotten_defaults_never_come_out() {
    let (mut producer, mut consumer) = bounded::<u8>(2);
    mem::forget(producer.write_chunk_default(2));
    producer.push(7).unwrap();
    assert_eq!((consumer.pop(), consumer.pop()), (Some(7), None));
}

#[test]
fn a_dropped_or_forgotten_iterator_removes_only_what_it_gave() {
    let ledger = Ledger::new();
    let (mut producer, mut consumer) = near_the_end(|| ledger.item());
    producer.write_chunk(5).fill(iter::repeat_with(|| ledger.item()));
    assert_eq!(consumer.read_chunk(4).into_iter().next().unwrap().id(), 3);
    let mut forgotten = mem::ManuallyDrop::new(consumer.read_chunk(3).into_iter());
    assert_eq!((forgotten.next().unwrap().id(), forgotten.len()), (4, 2));
    assert!(consumer.iter().map(Counted::id).eq(5..8));
    drop((producer, consumer));
    ledger.assert_all_dropped_once();
}

#[test]
fn committing_more_than_the_chunk_panics_and_changes_nothing() {
    let (mut producer, mut consumer) = bounded::<u8>(4);
    producer.push(1).unwrap();
    assert!(panic_message(|| producer.write_chunk_default(2).commit(3)).contains("commit"));
    assert!(panic_message(|| consumer.read_chunk(2).commit(2)).contains("commit"));
    assert!(consumer.iter().eq(&[1]));
}

#[test]
fn a_panicking_drop_does_not_stop_a_commit_or_a_clear() {
    let removals: [fn(&mut Consumer<Counted>); 2] =
        [|consumer| consumer.read_chunk(5).commit(5), |consumer| _ = consumer.clear()];
    for remove in removals {
        let (ledger, fillers) = (Ledger::new(), Ledger::new());
        let (mut producer, mut consumer) = near_the_end(|| fillers.item());
        producer.push_batch(&mut five_with_a_panic(&ledger));
        assert_eq!(panic_message(|| remove(&mut consumer)), "item 2 panics when dropped");
        producer.push(ledger.item()).unwrap();
        assert_eq!((consumer.pop().unwrap().id(), consumer.len()), (5, 0));
        ledger.assert_all_dropped_once();
    }
}

#[test]
fn chunks_carry_a_stream_between_threads() {
    let count = scaled(20_000);
    let (mut producer, mut consumer) = bounded(100);
    let write = move || {
        let mut items = 0..count;
        while !items.is_empty() {
            Backoff::until(|| producer.is_abandoned() || !producer.is_full());
            assert_ne!(producer.write_chunk(37).fill(&mut items), 0);
        }
    };
    watchdog(move || {
        let writer = thread::spawn(write);
        let mut received: Vec<usize> = Vec::new();
        while received.len() < count {
            Backoff::until(|| !consumer.is_empty());
            let chunk = consumer.read_chunk(29);
            let (first, second) = chunk.as_slices();
            received.extend(first.iter().chain(second));
            chunk.commit_all();
        }
        writer.join().unwrap();
        assert!(received.into_iter().eq(0..count));
    });
}

#[test]
fn commit_all_adds_the_slots_on_both_sides_of_the_end() {
    let (mut producer, mut consumer) = ringway_spsc::bounded(3);
    assert_eq!((producer.push_slice(&[0, 0]), consumer.clear()), (2, 2));
    let mut chunk = producer.write_chunk(3);
    let (first, second) = chunk.as_mut_slices();
    first.iter_mut().chain(second).zip(1..).for_each(|(slot, item)| _ = slot.write(item));
    // SAFETY: every slot has just been written.
    unsafe { chunk.commit_all() };
    assert!(consumer.iter().eq(&[1, 2, 3]));
}
