//! What a waiter costs does not depend on how many others there are.

use std::task::Waker;

use ringway_testkit::watchdog;

use super::side::{call_async, scarce};
use crate::clock::{assert_under, cpu_time};
use crate::support::poll;

const CANCELS: usize = 50_000;
/// Shares no factor with the size of a crowd, so its multiples visit every waiter.
const STRIDE: usize = 7919;

/// The seconds that it takes to cancel `size` waiters in scattered order.
fn cancel_a_crowd(size: usize) -> f64 {
    let (end, _other) = scarce(1);
    let mut crowd = Vec::from_iter((0..size).map(|_| Some(Box::pin(call_async(&end)))));
    assert!(crowd.iter_mut().flatten().all(|call| poll(call, Waker::noop().clone()).is_pending()));
    cpu_time(|| (0..size).for_each(|index| crowd[index * STRIDE % size] = None)).as_secs_f64()
}

/// Cache misses make the large crowd somewhat slower. A search would make it tens of times so.
#[test]
fn cancelling_takes_constant_time() {
    let in_crowds_of = |size| (0..CANCELS / size).map(|_| cancel_a_crowd(size)).sum::<f64>();
    watchdog(|| assert_under(6.0, || in_crowds_of(CANCELS) / in_crowds_of(500)));
}
