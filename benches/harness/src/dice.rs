//! Pseudo-random numbers that are the same for every contender.

/// A linear congruential generator: cheap beside a queue's call, and too long for a branch
/// predictor to learn.
pub struct Dice(u64);

impl Dice {
    /// Equal seeds give equal rolls.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number below `sides`.
    #[inline(always)]
    pub fn roll(&mut self, sides: u32) -> u32 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * u64::from(sides)) >> 32) as u32
    }
}
