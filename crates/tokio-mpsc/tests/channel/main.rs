//! The shared suite, tokio's documented behaviour, and what this channel promises beyond it.

#![cfg(not(loom))]

mod beyond;
#[cfg(feature = "sink")]
mod poll_sender;
#[cfg(feature = "stream")]
mod streams;
mod support;

use ringway_testkit::{adapters, heap, suite};

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

suite!(bounded: TokioBounded);
suite!(unbounded: TokioUnbounded, unbounded, blocks, small);

#[test]
fn holds_exactly_its_capacity() {
    suite::run(suite::capacity::holds_exactly_its_capacity::<adapters::TokioBounded>);
}

#[test]
#[cfg(not(ringway_steps))]
fn careless_futures() {
    use ringway_testkit::careless::{TOKIO_BOUNDED, TOKIO_UNBOUNDED, check};

    [&TOKIO_BOUNDED, &TOKIO_UNBOUNDED].into_iter().for_each(check);
}

#[path = "."]
mod ours {
    use ringway_tokio_mpsc as mpsc;

    pub mod documented;
}

/// The same tests on tokio's own channel, which shows that they expect the right thing.
#[cfg(not(any(miri, ringway_steps)))]
#[path = "."]
mod tokios {
    use tokio::sync::mpsc;

    #[allow(clippy::duplicate_mod)]
    pub mod documented;
}

#[test]
#[cfg(not(any(miri, ringway_steps)))]
fn random_programs_see_what_they_would_on_tokio() {
    for seed in 0..2000 {
        let ours = ours::documented::program::run(seed);
        let tokios = tokios::documented::program::run(seed);
        let agreed = ours.iter().zip(&tokios).take_while(|(ours, tokios)| ours == tokios).count();
        assert_eq!(
            ours.get(agreed),
            tokios.get(agreed),
            "seed {seed}, after {:#?}",
            &ours[..agreed]
        );
    }
}
