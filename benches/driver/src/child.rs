//! Makes one run in a new process, for rows that would disturb the others or be disturbed by them.

use std::env;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ringway_bench_harness::{Metric, Sample};
use serde::{Deserialize, Serialize};

use crate::results::Column;
use crate::row::Row;

/// Which run the child is to make.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub row: String,
    pub entry: usize,
    pub items: u64,
}

/// A [`Sample`], as the child prints it.
type Reply = (Duration, Vec<(Column, f64)>);

/// Starts this program again with `--child`, and reads its sample.
pub fn run(request: &Request) -> Result<Sample> {
    let mut command = Command::new(env::current_exe()?);
    let output = command.arg("--child").arg(serde_json::to_string(request)?).output()?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{} ({})", errors.trim(), output.status);
    let (elapsed, figures): Reply = serde_json::from_slice(&output.stdout)?;
    let figures = figures.into_iter().map(|(Column { label, higher_is_better }, figure)| {
        (Metric { label: label.leak(), higher_is_better }, figure)
    });
    Ok(Sample { elapsed, figures: figures.collect() })
}

/// The child's side of [`run`].
pub fn serve(rows: &[Row], request: &str) -> Result<()> {
    let Request { row: name, entry, items } = serde_json::from_str(request)?;
    let row = rows.iter().find(|row| row.result.name == name);
    let entry = row.and_then(|row| row.entries.get(entry)).context("no such row or entry")?;
    let Sample { elapsed, figures } = (entry.measure)(&name, items)?;
    let figures = figures.into_iter().map(|(metric, figure)| (metric.into(), figure));
    let reply: Reply = (elapsed, figures.collect());
    println!("{}", serde_json::to_string(&reply)?);
    Ok(())
}
