//! The command line of the comparison.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use regex_lite::Regex;

use crate::machine::{Machine, Ticks};
use crate::results::Results;
use crate::row::Row;
use crate::{child, instructions, report, runner};

/// Compares Ringway's queues with their peers.
#[derive(Parser)]
struct Args {
    /// A regular expression on row names, or `ordinary` or `targets` for the headline rows
    filter: Option<Regex>,
    /// Fewer and shorter rounds
    #[arg(long)]
    quick: bool,
    /// Rewrite the tables of docs/measurements.md, docs/performance.md and docs/charts. With a
    /// filter, the other rows keep the last report's figures
    #[arg(long)]
    report: bool,
    /// Show the results saved in this file instead of measuring
    #[arg(long, value_name = "JSON", conflicts_with_all = ["filter", "quick"])]
    from: Option<PathBuf>,
    /// Print the names of the rows instead of measuring
    #[arg(long, conflicts_with_all = ["report", "from"])]
    list: bool,
    /// Make one run for a parent process
    #[arg(long, hide = true, exclusive = true)]
    child: Option<String>,
}

/// Measures and reports those of `rows` that the command line asks for.
pub fn main(mut rows: Vec<Row>) -> Result<()> {
    let args = Args::parse();
    if let Some(request) = &args.child {
        return child::serve(&rows, request);
    }
    if let Some(filter) = &args.filter {
        let wanted = |Row { result, .. }: &Row| {
            filter.is_match(&result.name) || filter.as_str() == result.section
        };
        rows.retain(wanted);
        ensure!(!rows.is_empty(), "no row matches `{filter}`: see `cargo xtask bench -- --list`");
    }
    if args.list {
        rows.iter().for_each(|row| println!("{}", row.result.name));
        return Ok(());
    }
    let results = match &args.from {
        Some(path) => load(path)?,
        None => measure(rows, &args)?,
    };
    report::print(&results);
    if args.report {
        report::write(&results, &crate::workspace().join("docs"))?;
    }
    let contenders = results.rows.iter().flat_map(|row| &row.contenders);
    let failed = contenders.filter(|contender| contender.failure.is_some()).count();
    ensure!(failed == 0, "{failed} of the entries above failed");
    Ok(())
}

fn measure(rows: Vec<Row>, args: &Args) -> Result<Results> {
    ensure!(!cfg!(debug_assertions), "this build is not optimised: use `cargo xtask bench`");
    // A report's figures get their own file, so that the next small run does not replace them.
    let path = crate::output_dir().join(if args.report { "report.json" } else { "latest.json" });
    let repeat = args.filter.as_ref().filter(|_| args.report);
    let earlier = repeat.map(|_| load(&path)).transpose()?;
    let instructions = if args.report { instructions::count()? } else { None };
    let (mut machine, start) = (Machine::detect()?, Ticks::now());
    let rows = runner::measure(rows, args.quick)?;
    machine.stolen = Ticks::now().zip(start).map(|(end, start)| end.stolen_since(start));
    let mut results =
        Results { machine, quick: args.quick, rows, instructions, repeated: Vec::new() };
    if let Some((filter, mut earlier)) = repeat.zip(earlier) {
        earlier.update(filter.as_str(), results);
        results = earlier;
    }
    fs::create_dir_all(crate::output_dir())?;
    fs::write(&path, serde_json::to_vec(&results)?)?;
    eprintln!("saved {}", path.display());
    Ok(results)
}

fn load(path: &Path) -> Result<Results> {
    let read = || anyhow::Ok(serde_json::from_slice(&fs::read(path)?)?);
    read().with_context(|| format!("cannot read {}", path.display()))
}
