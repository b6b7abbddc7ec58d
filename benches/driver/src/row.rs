//! What is to be measured: rows, and the contenders entered in each.

use std::cell::LazyCell;
use std::time::Duration;

use anyhow::{Result, anyhow};
use ringway_bench_harness::{Contender, Metric, Sample, Workload, watchdog};

use crate::results::{ContenderResult, Distance, Role, RowResult};

/// One comparison: several contenders under one workload.
pub struct Row {
    pub(crate) result: RowResult,
    pub(crate) entries: Vec<Entry>,
    pub(crate) isolated: bool,
}

impl Row {
    /// A row whose name starts with its section of the report, as `capacity/spsc/16` does.
    pub fn new(name: impl Into<String>, entries: Vec<Entry>) -> Self {
        let name = name.into();
        let section = name.split('/').next().unwrap_or_default().to_owned();
        let contenders = entries.iter().map(|entry| entry.blank.clone()).collect();
        Self {
            result: RowResult { name, section, contenders, ..RowResult::default() },
            entries,
            isolated: false,
        }
    }

    /// A row among the targets. Its subject should do `target` times as well as the best peer.
    pub fn target(name: &str, target: impl Into<Option<f64>>, entries: Vec<Entry>) -> Self {
        let mut row = Self::new(name, entries);
        RowResult::TARGETS.clone_into(&mut row.result.section);
        row.result.target = target.into();
        row
    }

    /// The row `ordinary/name`, with a target as in [`Row::target`].
    pub fn ordinary(name: &str, target: impl Into<Option<f64>>, entries: Vec<Entry>) -> Self {
        let mut row = Self::new(format!("{}/{name}", RowResult::ORDINARY), entries);
        row.result.target = target.into();
        row
    }

    /// The same row, with each run made in a new process.
    pub fn isolated(self) -> Self {
        Self { isolated: true, ..self }
    }

    /// The same row, judged only by the rounds in which the cores are at `distance`.
    pub fn only_at(mut self, distance: Distance) -> Self {
        self.result.only_at = Some(distance);
        self
    }

    /// The same row, with all but these `peers` left out of the ratio.
    pub fn against(mut self, peers: &[&str]) -> Self {
        for contender in &mut self.result.contenders {
            if contender.role == Role::Peer && !peers.contains(&contender.name.as_str()) {
                contender.role = Role::Beside;
            }
        }
        self
    }

    /// The same row, marked as one whose peer is a limit or the subject itself.
    pub fn unrivalled(mut self) -> Self {
        self.result.unrivalled = true;
        self
    }
}

/// Passes a number of items through a contender. The text names the run, for the watchdog.
type Measure = dyn Fn(&str, u64) -> Result<Sample>;

/// One contender in one row.
pub struct Entry {
    blank: ContenderResult,
    pub(crate) fixed_items: Option<u64>,
    pub(crate) measure: Box<Measure>,
}

impl Entry {
    /// Enters `C` under `workload`.
    pub fn new<C: Contender>(role: Role, workload: impl Workload) -> Self {
        let mut entry = Self::watched(C::NAME, role, Box::new(move |n| workload.run::<C>(n)));
        let capacity = workload.shape().capacity;
        entry.fixed_items = workload.fixed_items();
        entry.blank.rounded_capacity =
            (C::ROUNDS_UP && !capacity.is_power_of_two()).then(|| capacity.next_power_of_two());
        entry
    }

    /// Enters something that is measured elsewhere, and brings its own watchdog.
    pub fn external(name: &str, role: Role, run: impl Fn(u64) -> Result<Sample> + 'static) -> Self {
        Self::blank(name, role, Box::new(move |_, items| run(items)))
    }

    /// Enters a figure that is worked out once, since every round would give the same.
    pub fn constant(
        name: &str,
        role: Role,
        metric: Metric,
        figure: impl FnOnce() -> Result<f64> + 'static,
    ) -> Self {
        let figure = LazyCell::new(figure);
        let sample = move |_| match &*figure {
            Ok(figure) => Ok(Sample { elapsed: Duration::ZERO, figures: vec![(metric, *figure)] }),
            Err(error) => Err(anyhow!("{error:#}")),
        };
        Self::external(name, role, sample).with_items(Some(0))
    }

    /// Enters a fixed figure as the peer, so that a ratio of 1 or more keeps within it.
    pub fn limit(name: &str, metric: Metric, figure: f64) -> Self {
        Self::constant(name, Role::Peer, metric, move || Ok(figure))
    }

    /// The same entry, with this many items in every run. With `None`, runs are sized by time.
    pub fn with_items(self, fixed_items: Option<u64>) -> Self {
        Self { fixed_items, ..self }
    }

    /// The same entry under another name.
    pub fn named(mut self, name: &str) -> Self {
        name.clone_into(&mut self.blank.name);
        self
    }

    /// Enters something that is not a [`Contender`].
    pub fn watched(name: &str, role: Role, run: Box<dyn Fn(u64) -> Result<Sample>>) -> Self {
        Self::blank(name, role, Box::new(move |what, items| watchdog::watch(what, || run(items))))
    }

    fn blank(name: &str, role: Role, measure: Box<Measure>) -> Self {
        Self { blank: ContenderResult::new(name, role), fixed_items: None, measure }
    }
}
