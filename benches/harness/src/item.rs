//! The values that pass through the queues.

use std::hint::black_box;

/// Something that carries a number for the checksum. The bounds are those that the peers need.
pub trait Item: Clone + Default + Send + Sync + Unpin + 'static {
    /// Makes an item, on the producing thread.
    fn new(value: u64) -> Self;
    /// Uses the item up, on the consuming thread.
    fn value(self) -> u64;
}

impl Item for u64 {
    #[inline(always)]
    fn new(value: u64) -> Self {
        value
    }

    #[inline(always)]
    fn value(self) -> u64 {
        self
    }
}

/// `WORDS` times 8 bytes, all of which are written and read.
#[derive(Clone)]
pub struct Wide<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Default for Wide<WORDS> {
    #[inline(always)]
    fn default() -> Self {
        Self::new(0)
    }
}

impl<const WORDS: usize> Item for Wide<WORDS> {
    #[inline(always)]
    fn new(value: u64) -> Self {
        Self([value; WORDS])
    }

    #[inline(always)]
    fn value(self) -> u64 {
        self.0.iter().sum::<u64>() / WORDS as u64
    }
}

/// A number on the heap. Its default is empty, so a queue that refills slots does not allocate.
#[derive(Clone, Default)]
pub struct Boxed(Option<Box<u64>>);

impl Item for Boxed {
    #[inline(always)]
    fn new(value: u64) -> Self {
        Self(Some(Box::new(value)))
    }

    #[inline(always)]
    fn value(self) -> u64 {
        self.0.map_or(0, |value| *value)
    }
}

/// An item that takes `MAKE` steps of arithmetic to make and `USE` steps to use.
#[derive(Clone, Default)]
pub struct Laborious<const MAKE: u32, const USE: u32>(u64);

/// Keeps the producer behind, so that the queue is nearly empty.
pub type SlowToMake = Laborious<64, 0>;
/// Keeps the consumer behind, so that the queue is nearly full.
pub type SlowToUse = Laborious<0, 64>;

impl<const MAKE: u32, const USE: u32> Item for Laborious<MAKE, USE> {
    #[inline(always)]
    fn new(value: u64) -> Self {
        if MAKE > 0 {
            black_box(labour(value, MAKE));
        }
        Self(value)
    }

    #[inline(always)]
    fn value(self) -> u64 {
        if USE > 0 {
            black_box(labour(self.0, USE));
        }
        self.0
    }
}

/// Never inlined, so that every contender runs the very same instructions.
#[inline(never)]
pub(crate) fn labour(seed: u64, steps: u32) -> u64 {
    (0..steps).fold(seed, |state, _| state.wrapping_mul(state).rotate_left(7))
}
