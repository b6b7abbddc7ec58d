//! Memory while one thread is frozen inside a call. `--nocapture` shows the figures.

use std::any::type_name;
use std::ops::RangeBounds;

use ringway_testkit::Subject;
use ringway_testkit::adapters::{EpochList, EpochSegments, HazardList, HazardSegments};
use ringway_testkit::heap::MIB;
use ringway_testkit::steps::growth_while_frozen;
use ringway_testkit::suite::run_measured;

const OPERATIONS: u64 = 1_000_000;

fn assert_growth<Q: Subject>(expected: impl RangeBounds<isize>) {
    run_measured::<Q>(|| {
        let growth = growth_while_frozen::<Q>(OPERATIONS);
        println!("{} over {OPERATIONS} operations, in bytes: {growth:?}", type_name::<Q>());
        assert!(expected.contains(&growth.frozen));
        assert!(growth.released <= MIB);
    });
}

#[test]
fn hazard_pointers_keep_it_bounded() {
    assert_growth::<HazardList>(..=MIB);
    assert_growth::<HazardSegments>(..=MIB);
}

/// Half of the operations push eight bytes, and none of them can be freed.
#[test]
fn epochs_keep_everything_until_the_thread_is_released() {
    let pushed = 8 * OPERATIONS as isize / 2;
    assert_growth::<EpochList>(pushed..);
    assert_growth::<EpochSegments>(pushed..);
}
