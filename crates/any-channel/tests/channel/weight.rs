//! What timers and selections ask of the allocator.

use std::thread;
use std::time::Instant;

use ringway_any_channel::{after, at, bounded, never, select, tick};
use ringway_testkit::heap::Meter;

use crate::kinds::Kind;
use crate::support::{LONG, SHORT, settle};

tests!(once:
    a_timer_takes_under_128_bytes,
    #[cfg_attr(miri, ignore = "there a cloned `Arc` waker has another vtable, so is never the same")]
    a_selection_with_many_arms_sleeps_without_allocating,
);
tests!(all:
    #[cfg_attr(miri, ignore = "there a cloned `Arc` waker has another vtable, so is never the same")]
    a_selection_receives_large_items_without_allocating,
);
tests!(bounded:
    #[cfg_attr(miri, ignore = "there a cloned `Arc` waker has another vtable, so is never the same")]
    a_selection_sends_large_items_without_allocating,
);

type Large = [u64; 64];

/// Calls that have to wait for a slow partner. After each comes one that may not have to.
const WAITS: usize = 4;

fn a_timer_takes_under_128_bytes() {
    for timer in [after, tick, |wait| at(Instant::now() + wait)] {
        let meter = Meter::start();
        let timer = timer(LONG);
        assert!(meter.bytes() < 128, "{} bytes", meter.bytes());
        drop(timer);
        assert_eq!(meter.bytes(), 0);
    }
}

/// The allocations of `call`, once it has been made `WAITS` times on this thread.
fn allocations_when_warm(mut call: impl FnMut()) -> usize {
    (0..WAITS).for_each(|_| call());
    let meter = Meter::start();
    (0..WAITS).for_each(|_| call());
    meter.allocations()
}

/// Makes as many calls as `allocations_when_warm`, and lets the other side fall asleep before half.
fn slowly(call: impl Fn()) {
    for _ in 0..WAITS {
        settle();
        call();
        call();
    }
}

fn a_selection_with_many_arms_sleeps_without_allocating() {
    let kinds = [Kind::Ring, Kind::Rendezvous, Kind::Unbounded];
    let [(_a, a), (_b, b), (_c, c)] = kinds.map(Kind::open::<u8>);
    let [(_d, d), (_e, e), (_f, f)] = kinds.map(Kind::open::<u8>);
    let [(g, _g), (h, _h)] = [Kind::Ring, Kind::Rendezvous].map(|kind| kind.full(|| 0_u8));
    let (timer, off) = (after(LONG), never::<u8>());
    let time_out = || {
        select! {
            recv(a) -> _ => unreachable!(),
            recv(b) -> _ => unreachable!(),
            recv(c) -> _ => unreachable!(),
            recv(d) -> _ => unreachable!(),
            recv(e) -> _ => unreachable!(),
            recv(f) -> _ => unreachable!(),
            send(g, 1) -> _ => unreachable!(),
            send(h, 1) -> _ => unreachable!(),
            recv(timer) -> _ => unreachable!(),
            recv(off) -> _ => unreachable!(),
            default(SHORT) => {}
        }
    };
    assert_eq!(allocations_when_warm(time_out), 0);
}

fn a_selection_receives_large_items_without_allocating(kind: Kind) {
    let ((sender, receiver), (_idle, other)) = (kind.open::<Large>(), bounded::<u8>(1));
    let receive = || {
        select! {
            recv(other) -> _ => unreachable!(),
            recv(receiver) -> item => assert_eq!(item, Ok([7; 64])),
        }
    };
    thread::scope(|scope| {
        scope.spawn(|| slowly(|| sender.send([7; 64]).unwrap()));
        assert_eq!(allocations_when_warm(receive), 0);
    });
}

fn a_selection_sends_large_items_without_allocating(kind: Kind) {
    let ((sender, receiver), (_idle, other)) = (kind.open::<Large>(), bounded::<u8>(1));
    let send = || {
        select! {
            recv(other) -> _ => unreachable!(),
            send(sender, [7; 64]) -> sent => sent.unwrap(),
        }
    };
    thread::scope(|scope| {
        scope.spawn(|| slowly(|| assert_eq!(receiver.recv(), Ok([7; 64]))));
        assert_eq!(allocations_when_warm(send), 0);
    });
}
