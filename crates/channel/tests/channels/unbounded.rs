//! A channel that always has room.

use std::time::Duration;

use ringway_testkit::watchdog;

use super::channel;
use crate::support::{ITEMS, ready};

#[test]
fn no_send_ever_waits() {
    watchdog(|| {
        let (mut sender, receiver) = channel(1);
        for first in (0..ITEMS).map(|round| 4 * round) {
            sender.send(first).unwrap();
            sender.try_send(first + 1).unwrap();
            sender.send_timeout(first + 2, Duration::ZERO).unwrap();
            ready(sender.send_async(first + 3)).unwrap();
        }
        assert_eq!((sender.capacity(), receiver.capacity()), (None, None));
        assert!(!sender.is_full() && !receiver.is_full());
        assert!(receiver.try_iter().eq(0..4 * ITEMS));
    });
}
