//! What a bounded channel asks of the allocator.

use std::thread;
use std::time::Duration;

use ringway_testkit::heap::Meter;
use ringway_testkit::watchdog;

use super::channel;
use crate::support::{ITEMS, SHORT, settle};

#[test]
fn a_channel_is_one_allocation() {
    for capacity in [1, 100] {
        let meter = Meter::start();
        let ends = channel::<u64>(capacity);
        assert_eq!(meter.allocations(), 1);
        drop(ends);
        assert_eq!(meter.bytes(), 0);
    }
}

/// The allocations of `call` for each item, on a thread that has slept before.
fn allocations_of(call: impl Fn(u32), pauses_at: u32) -> usize {
    let (_sender, receiver) = channel::<()>(1);
    receiver.recv_timeout(SHORT).unwrap_err();
    let meter = Meter::start();
    for item in 0..ITEMS {
        if item == pauses_at {
            settle();
        }
        call(item);
    }
    meter.allocations()
}

#[test]
#[cfg_attr(miri, ignore = "there a cloned `Arc` waker has another vtable, so is never the same")]
fn blocking_traffic_allocates_nothing() {
    watchdog(|| {
        let (sender, receiver) = channel(1);
        let send = move |item| sender.send(item).unwrap();
        let producer = thread::spawn(move || allocations_of(send, ITEMS / 3));
        let receive = |item| assert_eq!(receiver.recv(), Ok(item));
        assert_eq!(allocations_of(receive, ITEMS / 2), 0);
        assert_eq!(producer.join().unwrap(), 0);
    });
}

#[test]
fn timeouts_allocate_nothing() {
    watchdog(|| {
        let (_sender, receiver) = channel::<u8>(1);
        let time_out = |_| assert!(receiver.recv_timeout(Duration::ZERO).is_err());
        assert_eq!(allocations_of(time_out, 0), 0);
    });
}
