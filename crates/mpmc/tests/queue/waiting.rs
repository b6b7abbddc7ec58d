//! How a call waits for a paused thread, or for a rival.

use std::time::{Duration, Instant};

use ringway_primitives::pause::Backoff;
use ringway_testkit::watchdog;

/// A busy machine only makes the waits longer.
#[test]
#[cfg_attr(miri, ignore = "reads a clock")]
fn a_long_wait_naps() {
    let (mut backoff, start) = (Backoff::new(), Instant::now());
    watchdog(|| (0..250).for_each(|_| backoff.wait()));
    assert!(start.elapsed() >= 200 * Duration::from_micros(50));
}

/// A channel's send is a fast attempt and then a full one, which must know that the first lost a race.
#[test]
#[cfg(ringway_steps)]
fn the_call_after_a_lost_fast_one_steps_aside() {
    use ringway_primitives::pause::Budget;
    use ringway_primitives::sync::steps::{hints_spent, set_hook};
    use ringway_ring_core::{InlineSlots, Ring};

    static RING: Ring<InlineSlots<u8, 8>> = Ring::inline();
    fn rival() {
        set_hook(None);
        RING.push(0).unwrap();
    }

    // The rival comes between the load of the position and that of the stamp.
    set_hook(Some(|| set_hook(Some(rival))));
    assert_eq!(RING.fast_push(1), Err(1));
    let has_paused = [1, 2].map(|item| {
        let before = hints_spent();
        assert!(RING.try_push_from(&mut Some(item), Budget::FULL));
        hints_spent() > before
    });
    assert_eq!(has_paused, [true, false]);
}
