//! Rounds of calls that never have to wait.

use ringway_bench_harness::{Calls, Contender, Shape, Tally};

use crate::rows::Entry;

/// A push, and a pop that does not wait.
pub fn push_pop<C: Contender>() -> Entry {
    Entry::new(C::NAME, |rounds| {
        let (calls, (mut tx, mut rx)) = (Calls::<C>::default(), Shape::PAIR.open_pair::<C>());
        let mut tally = Tally::sent_all(0..rounds);
        for value in 0..rounds {
            (calls.push)(&mut tx, value).expect("there is room");
            tally.receive((calls.pop_now)(&mut rx).expect("there is an item"));
        }
        tally
    })
}

/// Four pushes, then pops until one finds the queue empty.
pub fn four<C: Contender>() -> Entry {
    Entry::new(C::NAME, |rounds| {
        let (calls, (mut tx, mut rx)) = (Calls::<C>::default(), Shape::PAIR.open_pair::<C>());
        let mut tally = Tally::sent_all(0..4 * rounds);
        for round in 0..rounds {
            for nth in 0..4 {
                (calls.push)(&mut tx, 4 * round + nth).expect("there is room");
            }
            while let Some(value) = (calls.pop_now)(&mut rx) {
                tally.receive(value);
            }
        }
        tally
    })
}

/// A send to one of four channels in turn, and a selection among them.
pub fn select<C: Contender>() -> Entry {
    Entry::new(C::NAME, |rounds| {
        let (calls, (txs, rxs)) = (Calls::<C>::default(), C::open(Shape::new(4, 1)));
        let (mut txs, mut rx) = (Vec::from_iter(txs), rxs.into_first());
        let mut tally = Tally::sent_all(0..rounds);
        for value in 0..rounds {
            (calls.push)(&mut txs[value as usize % 4], value).expect("there is room");
            tally.receive((calls.pop)(&mut rx).expect("there is an item"));
        }
        tally
    })
}
