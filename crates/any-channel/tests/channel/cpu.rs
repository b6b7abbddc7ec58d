//! What waiting costs. It is read from the thread's own CPU clock, which other load does not move.

use std::time::Duration;

use ringway_any_channel::{Select, after, never, select};
use rustix::time::{ClockId, clock_gettime};

use crate::kinds::Kind;

tests!(all: an_idle_wait_sleeps);

const IDLE: Duration = Duration::from_millis(50);

/// Whether one of five runs is cheap: a coarse clock may charge a whole tick to a run.
fn sleeps(mut wait: impl FnMut()) -> bool {
    let now = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap();
    (0..5).any(|_| {
        let start = now();
        wait();
        now() - start < IDLE / 20
    })
}

fn an_idle_wait_sleeps(kind: Kind) {
    let (_sender, receiver) = kind.open::<u8>();
    let mut select = Select::new();
    select.recv(&receiver);
    assert!(sleeps(|| assert!(receiver.recv_timeout(IDLE).is_err())));
    assert!(sleeps(|| assert!(select.ready_timeout(IDLE).is_err())));
    assert!(sleeps(|| select! {
        recv(receiver) -> _ => unreachable!(),
        recv(never::<u8>()) -> _ => unreachable!(),
        recv(after(IDLE)) -> _ => {}
    }));
}
