//! The order in which a selection tries its arms.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};

thread_local! {
    /// It has no destructor, so it works at any stage of a thread's exit.
    static SEED: Cell<u64> = const { Cell::new(0) };
}

/// Which arm is chosen when several are ready.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Each is as likely as any other.
    Fair,
    /// The first.
    Biased,
}

/// Moves one of `arms` to the front, at random: a step of Fisher and Yates's shuffle.
#[inline]
pub(super) fn draw<A>(arms: &mut [A]) {
    // Loom needs every run to make the same choices.
    if arms.len() > 1 && !cfg!(loom) {
        arms.swap(0, below(arms.len()));
    }
}

/// A random number under `limit`, from Steele, Lea and Flood's SplitMix.
#[inline]
fn below(limit: usize) -> usize {
    let seed = match SEED.get() {
        0 => RandomState::new().hash_one(()),
        seed => seed.wrapping_add(0x9E37_79B9_7F4A_7C15),
    };
    SEED.set(seed);
    let mixed = (seed ^ (seed >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    ((u128::from(mixed) * limit as u128) >> 64) as usize
}
