//! Runs this program again under callgrind, which writes a profile for each entry of each row.

use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use ringway_bench_harness::{Tally, watchdog};

use crate::rows::{Entry, Row};

/// Enough that making the queue adds less than an instruction to each.
const ROUNDS: u64 = 20_000;

/// Set in the environment of the process that callgrind runs.
const WATCHED: &str = "RINGWAY_BENCH_WATCHED";

pub fn is_watching() -> bool {
    env::var_os(WATCHED).is_some()
}

/// The watched process's side of [`count`].
pub fn perform(rows: &[Row]) -> Result<()> {
    for row in rows {
        for entry in &row.entries {
            let what = format!("{} in {}", entry.name, row.name);
            watchdog::watch(&what, || counted_rounds(entry)).check().context(what)?;
        }
    }
    Ok(())
}

/// Callgrind counts only inside this function, which it finds by name.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
#[inline(never)]
fn counted_rounds(entry: &Entry) -> Tally {
    (entry.rounds)(ROUNDS)
}

/// The instructions in a round, for each entry of each row.
pub fn count(rows: &[Row]) -> Result<Vec<Vec<f64>>> {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("target/bench/instructions");
    fs::create_dir_all(&dir)?;
    let mut valgrind = Command::new("valgrind");
    valgrind
        .args(["--quiet", "--tool=callgrind", "--dump-instr=yes", "--callgrind-out-file=dump"])
        .args(["--toggle-collect=counted_rounds", "--dump-after=counted_rounds"])
        .arg(env::current_exe()?)
        .args(env::args_os().skip(1));
    let status = match valgrind.env(WATCHED, "1").current_dir(&dir).status() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("counting needs valgrind: `apt install valgrind`, or see https://valgrind.org")
        }
        status => status?,
    };
    ensure!(status.success(), "the rounds failed under valgrind ({status})");

    let mut dumps = 0;
    let mut read = |row: &Row, entry: &Entry| {
        dumps += 1;
        let profile = dir.join(format!("{}.{}", row.name.replace('/', "-"), entry.library()));
        fs::rename(dir.join(format!("dump.{dumps}")), &profile)?;
        let total = total(&fs::read_to_string(&profile)?);
        let total = total.with_context(|| format!("no count in {}", profile.display()))?;
        Ok(total as f64 / ROUNDS as f64)
    };
    let counts = rows.iter().map(|row| row.entries.iter().map(|entry| read(row, entry)).collect());
    let counts = counts.collect::<Result<_>>()?;
    eprintln!("saved profiles for callgrind_annotate in {}", dir.display());
    Ok(counts)
}

fn total(profile: &str) -> Option<u64> {
    let total = profile.lines().find_map(|line| line.strip_prefix("totals: "))?;
    total.parse().ok().filter(|&total| total > 0)
}
