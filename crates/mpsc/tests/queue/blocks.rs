//! The block list while a call is paused. What other threads would do meanwhile runs inside the step hook.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use ringway_mpsc::unbounded::{Consumer, Producer};
use ringway_primitives::sync::steps::set_hook;
use ringway_ring_core::{Growth, Slot};
use ringway_testkit::heap::{self, Event, Meter};
use ringway_testkit::suite::memory::IDLE_BYTES;

type Blocks = Growth<Slot<bool, u64>>;

/// Runs `call`, with `meanwhile` before its step number `step`. Returns whether it had such a step.
fn pause_at(step: usize, call: impl FnOnce(), meanwhile: impl FnOnce() + 'static) -> bool {
    thread_local! {
        static STEPS_LEFT: Cell<usize> = const { Cell::new(0) };
        static MEANWHILE: RefCell<Option<Box<dyn FnOnce()>>> = const { RefCell::new(None) };
    }

    fn hook() {
        match STEPS_LEFT.get() {
            0 => {
                set_hook(None);
                MEANWHILE.take().expect("the hook runs it once")();
            }
            left => STEPS_LEFT.set(left - 1),
        }
    }

    STEPS_LEFT.set(step);
    MEANWHILE.set(Some(Box::new(meanwhile)));
    set_hook(Some(hook));
    call();
    set_hook(None);
    MEANWHILE.take().is_none()
}

/// Fills the blocks that lead up to the largest size, and one of those.
fn grow(producer: &Producer<u64>) {
    let mut len = Blocks::FIRST;
    while len < Blocks::LARGEST {
        push(producer, len);
        len = Blocks::next(len, || len);
    }
    push(producer, len);
}

fn push(producer: &Producer<u64>, count: usize) {
    producer.push_batch(&mut vec![0; count].into());
}

/// Pauses the first push of each of `paused` blocks in a row, while twelve more blocks are filled.
fn pause_pushes(producer: &Producer<u64>, paused: usize, step: usize) -> bool {
    let other = producer.clone();
    let meanwhile = move || {
        push(&other, (1 + usize::from(paused == 1) * 12) * Blocks::LARGEST - 1);
        if paused > 1 {
            pause_pushes(&other, paused - 1, step);
        }
    };
    pause_at(step, || producer.push(0), meanwhile)
}

/// Calls `try_pop` `calls` times, and returns the most blocks that one call freed.
fn most_freed(consumer: &mut Consumer<u64>, calls: usize) -> usize {
    thread_local!(static FREES: Cell<usize> = const { Cell::new(0) });

    let count = |event| FREES.set(FREES.get() + usize::from(event == Event::Free));
    let frees = (0..calls).map(|_| {
        heap::with_hook(count, || consumer.try_pop());
        FREES.take()
    });
    frees.max().unwrap_or(0)
}

#[test]
fn try_pop_frees_few_blocks_however_producers_were_paused() {
    // One paused producer delays nothing. Behind many, the calls that follow free what has piled up.
    for (paused, later_calls) in [(1, 0), (8, 5)] {
        let steps = (0..).take_while(|&step| {
            let meter = Meter::start();
            let (producer, mut consumer) = ringway_mpsc::unbounded();
            grow(&producer);
            let was_paused = pause_pushes(&producer, paused, step);
            let freed = most_freed(&mut consumer, producer.len() + later_calls);
            assert!(freed <= 6, "one call freed {freed} blocks, after a pause at step {step}");
            assert!(consumer.is_empty());
            assert!(meter.bytes() <= IDLE_BYTES, "{} bytes at step {step}", meter.bytes());
            was_paused
        });
        assert!(steps.count() > 5);
    }
}

#[test]
fn the_gauges_are_exact_at_every_step_of_a_shrink() {
    for pushed in [0, 1, 2 * Blocks::LARGEST] {
        let lens = Rc::new(RefCell::new(Vec::new()));
        let pause = |step| {
            let (producer, mut consumer) = ringway_mpsc::unbounded();
            push(&producer, Blocks::FIRST + Blocks::SMALL + 2);
            consumer.pop_batch(&mut Vec::new(), producer.len() - 1);
            let (other, lens) = (producer.clone(), Rc::clone(&lens));
            let meanwhile = move || {
                push(&other, pushed);
                let len = other.len();
                assert_eq!(other.is_empty(), len == 0);
                lens.borrow_mut().push(len);
            };
            let was_paused = pause_at(step, || assert!(consumer.pop().is_some()), meanwhile);
            was_paused && consumer.pop_batch(&mut Vec::new(), usize::MAX) == pushed
        };
        let steps = (0..).take_while(|&step| pause(step)).count();
        let mut lens = lens.take();
        assert_eq!(lens.len(), steps);
        lens.dedup();
        assert_eq!(lens, [pushed + 1, pushed]);
    }
}
