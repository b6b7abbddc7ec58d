//! Random calls, selections among them, from several threads on each side.

use ringway_testkit::Call::*;
use ringway_testkit::adapters::{SelectingBounded, SelectingMsqueue};
use ringway_testkit::{Call, Shape, Tag, Traffic};

use crate::kinds::Kind;

tests!(all: selections_against_selections, selections_among_every_other_call);

fn selections_against_selections(kind: Kind) {
    run(kind, &[Push, Send(1), Pop, Recv(1)]);
}

fn selections_among_every_other_call(kind: Kind) {
    run(kind, &[Push, TryPush, ForcePush, Send(1), Send(2), Pop, TryPop, Recv(1), Recv(2)]);
}

fn run(kind: Kind, calls: &[Call]) {
    let (shapes, items): (&[_], _) = match cfg!(miri) {
        true => (&[(1, 2, 2)], 4),
        false => (&[(1, 1, 1), (1, 3, 3), (2, 4, 1), (3, 1, 4)], 500),
    };
    for (seed, &(capacity, producers, consumers)) in (0..).zip(shapes) {
        let capacity = if kind == Kind::Rendezvous { 0 } else { capacity };
        let shape = Shape { capacity, producers, consumers };
        let traffic = Traffic { shape, items, calls: calls.to_vec(), shift: 300, seed };
        let totals = match kind {
            Kind::Unbounded => traffic.run::<SelectingMsqueue, Box<Tag>>(),
            _ => traffic.run::<SelectingBounded, Box<Tag>>(),
        };
        let totals = totals.unwrap_or_else(|fault| panic!("{fault:?}: {traffic:?}"));
        assert!(totals.items >= (items * producers) as u64);
    }
}
