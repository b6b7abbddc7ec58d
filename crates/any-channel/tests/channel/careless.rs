//! Random programs that are careless with their futures.

use ringway_testkit::careless::{ANY_BOUNDED, ANY_RENDEZVOUS, ANY_UNBOUNDED, check};

use crate::kinds::Kind;

tests!(all: nothing_hangs_leaks_or_is_lost);

fn nothing_hangs_leaks_or_is_lost(kind: Kind) {
    check(match kind {
        Kind::Ring => &ANY_BOUNDED,
        Kind::Rendezvous => &ANY_RENDEZVOUS,
        Kind::Unbounded => &ANY_UNBOUNDED,
    });
}
