//! Reading the clock, and keeping the times of single events.

use std::hint;
use std::time::{Duration, Instant};

use anyhow::Result;
use hdrhistogram::Histogram;

use crate::Metric;

#[derive(Clone, Copy)]
pub struct Clock(pub Instant);

impl Clock {
    /// Nanoseconds since the clock was made.
    #[inline]
    pub fn now(self) -> u64 {
        self.0.elapsed().as_nanos() as u64
    }
}

/// Spins rather than sleeps, since a sleep lasts far longer than it is asked to.
pub fn idle(gap: Duration) {
    let start = Instant::now();
    while start.elapsed() < gap {
        hint::spin_loop();
    }
}

/// One thread's times in nanoseconds, on cache lines of their own.
#[derive(Clone)]
#[repr(align(128))]
pub struct Timings(Histogram<u64>);

impl Timings {
    pub fn new() -> Result<Self> {
        const LONGEST: u64 = 10_000_000_000;
        Ok(Self(Histogram::new_with_max(LONGEST, 2)?))
    }

    pub fn record(&mut self, nanos: u64) {
        self.0.saturating_record(nanos);
    }

    /// Those percentiles that `samples` times are enough to show.
    pub fn percentiles(&self, samples: u64) -> Vec<(Metric, f64)> {
        [("p50 ns", 2), ("p99 ns", 100), ("p99.99 ns", 10_000)]
            .into_iter()
            .filter(|&(_, one_in)| samples >= one_in)
            .map(|(label, one_in)| {
                (Metric::cost(label), self.0.value_at_quantile(1.0 - 1.0 / one_in as f64) as f64)
            })
            .collect()
    }

    /// The percentiles, and then the mean, which shows the stalls that a median hides.
    pub fn with_mean(&self) -> Vec<(Metric, f64)> {
        let mut figures = self.percentiles(self.0.len());
        figures.push((Metric::cost("mean ns"), self.0.mean()));
        figures
    }

    /// The percentiles of all threads together, and how the least served of them fared.
    pub fn with_shares(threads: &[Self], samples: u64) -> Result<Vec<(Metric, f64)>> {
        let mut all = Self::new()?;
        threads.iter().try_for_each(|thread| all.0.add(&thread.0))?;
        let fewest = threads.iter().map(|thread| thread.0.len()).min().unwrap_or(0);
        let share = 100.0 * fewest as f64 * threads.len() as f64 / all.0.len() as f64;
        let mut figures = all.percentiles(samples);
        figures.push((Metric::gain("slowest thread, % of an even share"), share));
        Ok(figures)
    }
}
