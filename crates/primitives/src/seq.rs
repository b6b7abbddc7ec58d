//! Sequence numbers: counters that only go up, and wrap.
//!
//! They are 64 bits wide wherever that costs no guarantee, and then take centuries to wrap:
//!
//! | Target | Width |
//! |---|---|
//! | with 64-bit atomics, 32-bit x86 and ARMv7-A included | 64 |
//! | without compare-and-swap, where `portable-atomic` makes every update a critical section | 64 |
//! | any other | 32 |
//!
//! `--cfg ringway_positions="64"` takes wide ones from `portable-atomic` on any target, and `"32"`
//! forces narrow ones, to test them. Wrapping is harmless in itself, but with narrow ones a thread
//! must not stay paused inside one call while 2²⁹ items go by.

pub use width::{AtomicSeq, Seq};

use crate::tuning::IS_TEST_BUILD;

#[cfg(all(
    not(ringway_positions = "32"),
    any(
        target_has_atomic = "64",
        ringway_positions = "64",
        all(feature = "portable-atomic", not(target_has_atomic = "ptr"))
    )
))]
mod width {
    /// A sequence number.
    pub type Seq = u64;
    /// A shared sequence number.
    pub type AtomicSeq = crate::sync::AtomicU64;
}

#[cfg(not(all(
    not(ringway_positions = "32"),
    any(
        target_has_atomic = "64",
        ringway_positions = "64",
        all(feature = "portable-atomic", not(target_has_atomic = "ptr"))
    )
)))]
mod width {
    /// A sequence number.
    pub type Seq = u32;
    /// A shared sequence number.
    pub type AtomicSeq = crate::sync::AtomicU32;
}

/// Where a counter starts, given that it must start on a multiple of `stride`.
///
/// Zero, except under loom and the step hook. There it is one stride short of wrapping, so that
/// every test of those builds takes its queue across the wrap.
pub const fn origin(stride: Seq) -> Seq {
    if IS_TEST_BUILD { stride.wrapping_neg() } else { 0 }
}

/// Whether `a` comes before `b`. They must be less than half the range apart.
#[inline]
pub const fn precedes(a: Seq, b: Seq) -> bool {
    a.wrapping_sub(b) > Seq::MAX / 2
}

/// How far `to` is ahead of `from`: zero if it is behind.
#[inline]
pub const fn lead(from: Seq, to: Seq) -> usize {
    if precedes(from, to) { to.wrapping_sub(from) as usize } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_holds_across_the_wrap() {
        assert!(precedes(1, 2) && precedes(Seq::MAX, 0) && precedes(Seq::MAX - 3, 3));
        assert!(!precedes(2, 2) && !precedes(2, 1) && !precedes(0, Seq::MAX));
        assert_eq!([lead(Seq::MAX, 2), lead(2, Seq::MAX)], [3, 0]);
    }

    #[test]
    fn only_test_builds_start_near_the_wrap() {
        assert_eq!(origin(4), if cfg!(any(loom, ringway_steps)) { Seq::MAX - 3 } else { 0 });
    }
}
