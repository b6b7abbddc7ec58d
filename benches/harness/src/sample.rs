//! What one run yields, and the checksum that it must pass first.

use std::ops::Range;
use std::time::Duration;

use anyhow::{Result, ensure};

/// A quantity that a workload measures.
#[derive(Clone, Copy, Debug)]
pub struct Metric {
    /// Its heading in a table, with its unit.
    pub label: &'static str,
    /// Which way is a win.
    pub higher_is_better: bool,
}

impl Metric {
    /// A metric to be raised.
    pub const fn gain(label: &'static str) -> Self {
        Self { label, higher_is_better: true }
    }

    /// A metric to be lowered.
    pub const fn cost(label: &'static str) -> Self {
        Self { label, higher_is_better: false }
    }
}

/// The outcome of one run.
#[derive(Debug)]
pub struct Sample {
    /// How long it took, from which the next run is sized.
    pub elapsed: Duration,
    /// What it measured. Contenders are ranked by the first figure.
    pub figures: Vec<(Metric, f64)>,
}

impl Sample {
    /// A run whose figure is its rate.
    pub fn rate(items: u64, elapsed: Duration) -> Self {
        let rate = 1e3 / Self::nanos_each(items, elapsed);
        Self { elapsed, figures: vec![(Metric::gain("million items a second"), rate)] }
    }

    /// A run whose figure is the mean nanoseconds of `count` events.
    pub fn time_each(label: &'static str, count: u64, elapsed: Duration) -> Self {
        Self { elapsed, figures: vec![(Metric::cost(label), Self::nanos_each(count, elapsed))] }
    }

    /// The mean time of `count` events, in nanoseconds.
    pub fn nanos_each(count: u64, elapsed: Duration) -> f64 {
        elapsed.as_nanos() as f64 / count as f64
    }
}

/// The sums of the values that went into a queue and that came out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    sent: u64,
    received: u64,
}

impl Tally {
    /// The tally of a thread that sent each of `values`, worked out so that its loop need not.
    pub fn sent_all(values: Range<u64>) -> Self {
        let below = |end: u64| (u128::from(end) * u128::from(end.saturating_sub(1)) / 2) as u64;
        Self { sent: below(values.end).wrapping_sub(below(values.start)), received: 0 }
    }

    /// Counts a value that went in.
    #[inline(always)]
    pub fn send(&mut self, value: u64) {
        self.sent = self.sent.wrapping_add(value);
    }

    /// Counts a value that came out.
    #[inline(always)]
    pub fn receive(&mut self, value: u64) {
        self.received = self.received.wrapping_add(value);
    }

    /// The tally of two threads together.
    pub fn merge(mut self, other: Self) -> Self {
        self.send(other.sent);
        self.receive(other.received);
        self
    }

    /// Fails unless what came out is what went in.
    pub fn check(self) -> Result<()> {
        let Self { sent, received } = self;
        ensure!(sent == received, "wrong checksum: sent {sent}, received {received}");
        Ok(())
    }
}
