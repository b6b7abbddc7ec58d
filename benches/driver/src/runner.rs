//! Sizes the runs and interleaves them.
//!
//! A round visits every row, so that each row's rounds are spread over the whole run and see
//! the machine in all its moods. Within a row the contenders run back to back, in rotating order.

use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use ringway_bench_harness::Sample;
use ringway_bench_harness::workload::bare_round_trip;

use crate::child::{self, Request};
use crate::results::{Column, RowResult};
use crate::row::Row;

/// The items in a first trial run, and the fewest in any that is sized by time.
const FEWEST_ITEMS: u64 = 256;

/// How many rounds a row gets, and how long each run should last.
#[derive(Clone, Copy)]
struct Effort {
    rounds: usize,
    run: Duration,
}

impl Effort {
    fn of(row: &RowResult, quick: bool) -> Self {
        // An effect needs many rounds too, so that some find the cores far apart.
        let is_thorough = row.is_headline() || row.section == RowResult::EFFECT;
        let (rounds, millis) = match (quick, is_thorough) {
            (false, true) => (15, 40),
            (false, false) => (7, 30),
            (true, true) => (3, 20),
            (true, false) => (2, 10),
        };
        Self { rounds, run: Duration::from_millis(millis) }
    }

    /// How many items should fill a run, given that `items` took `elapsed`.
    fn resize(self, items: u64, elapsed: Duration) -> u64 {
        let factor = self.run.div_duration_f64(elapsed).min(16.0);
        ((items as f64 * factor) as u64).max(FEWEST_ITEMS)
    }
}

/// Measures `rows`. A contender that fails is marked, and the others go on.
pub fn measure(rows: Vec<Row>, quick: bool) -> Result<Vec<RowResult>> {
    let mut rows: Vec<_> = rows.into_iter().map(|row| Running::new(row, quick)).collect();
    let steps = rows.iter().map(|row| row.effort.rounds as u64 + 1).sum();
    let style = ProgressStyle::with_template("{bar:30} {elapsed}, {eta} left  {msg}")?;
    let progress = ProgressBar::new(steps).with_style(style);

    for row in &mut rows {
        progress.set_message(format!("sizing {}", row.row.result.name));
        row.calibrate();
        progress.inc(1);
    }
    let rounds = rows.iter().map(|row| row.effort.rounds).max().unwrap_or(0);
    for round in 0..rounds {
        let trip = bare_round_trip()?;
        progress
            .suspend(|| eprintln!("round {}/{rounds}: bare round trip {trip:.0} ns", round + 1));
        for row in rows.iter_mut().filter(|row| row.effort.rounds > round) {
            progress.set_message(row.row.result.name.clone());
            row.round(round)?;
            progress.inc(1);
        }
    }
    progress.finish_and_clear();
    Ok(rows.into_iter().map(|running| running.row.result).collect())
}

/// A row being measured.
struct Running {
    row: Row,
    effort: Effort,
    /// For each contender, the items in its next run.
    items: Vec<u64>,
}

impl Running {
    fn new(row: Row, quick: bool) -> Self {
        let items = row.entries.iter().map(|entry| entry.fixed_items.unwrap_or(FEWEST_ITEMS));
        Self { effort: Effort::of(&row.result, quick), items: items.collect(), row }
    }

    /// Grows each timed contender's run until it is long enough to size the next one from.
    fn calibrate(&mut self) {
        let enough = self.effort.run / 8;
        for index in 0..self.items.len() {
            if self.row.entries[index].fixed_items.is_none() {
                // Twice, since one interruption can make a tiny run look long.
                for _ in 0..2 {
                    while self.run(index).is_some_and(|sample| sample.elapsed < enough) {}
                }
            }
        }
    }

    fn round(&mut self, round: usize) -> Result<()> {
        let before = bare_round_trip()?;
        let count = self.items.len();
        for index in (0..count).map(|turn| (turn + round) % count) {
            if let Some(Sample { figures, .. }) = self.run(index) {
                let (metrics, figures): (Vec<_>, _) = figures.into_iter().unzip();
                self.row.result.columns = metrics.into_iter().map(Column::from).collect();
                self.row.result.contenders[index].rounds.push(figures);
            }
        }
        self.row.result.round_trips_ns.push([before, bare_round_trip()?]);
        Ok(())
    }

    /// Runs one contender once, unless it has failed, and sizes its next run.
    fn run(&mut self, index: usize) -> Option<Sample> {
        let Row { result, entries, isolated } = &mut self.row;
        let (entry, contender) = (&entries[index], &mut result.contenders[index]);
        if contender.failure.is_some() {
            return None;
        }
        let items = &mut self.items[index];
        let outcome = if *isolated {
            child::run(&Request { row: result.name.clone(), entry: index, items: *items })
        } else {
            (entry.measure)(&format!("{} in {}", contender.name, result.name), *items)
        };
        match outcome {
            Ok(sample) => {
                *items = entry.fixed_items.unwrap_or(self.effort.resize(*items, sample.elapsed));
                Some(sample)
            }
            Err(error) => {
                contender.failure = Some(format!("{error:#}"));
                contender.rounds.clear();
                None
            }
        }
    }
}
