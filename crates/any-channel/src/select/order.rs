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

/// A random number under `limit`, from Wang Yi's wyrand.
#[inline]
fn below(limit: usize) -> usize {
    let seed = match SEED.get() {
        0 => first_seed(),
        seed => seed.wrapping_add(0xA076_1D64_78BD_642F),
    };
    SEED.set(seed);
    let product = u128::from(seed) * u128::from(seed ^ 0xE703_7ED1_A0B4_28DB);
    let mixed = (product >> 64) as u64 ^ product as u64;
    ((u128::from(mixed) * limit as u128) >> 64) as usize
}

#[cold]
fn first_seed() -> u64 {
    RandomState::new().hash_one(())
}
