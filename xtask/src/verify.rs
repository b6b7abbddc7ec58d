//! `cargo xtask verify`: every check in turn, then a summary. A failure does not stop the rest.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use xshell::Shell;

use crate::checks::{Check, Remedy, miri};

#[derive(clap::Args)]
pub struct Args {
    /// Fail, rather than skip its step, if this tool is not installed
    #[arg(long, value_name = "TOOL")]
    require: Vec<Tool>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Tool {
    Miri,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Passed,
    Skipped,
    Failed,
}

/// A line of the summary.
struct Step {
    name: String,
    status: Status,
    time: Duration,
    note: String,
}

pub fn run(sh: &Shell, args: Args) -> Result<()> {
    let mut steps: Vec<Step> = Check::value_variants()
        .iter()
        .map(|check| Step::run(check.name(), || check.run(sh)))
        .collect();
    steps.push(if miri::is_installed(sh) {
        Step::run("miri".into(), || miri::run(sh, miri::Args::QUICK))
    } else {
        Step::missing("miri", miri::INSTALL, args.require.contains(&Tool::Miri))
    });

    let failed = steps.iter().filter(|step| step.status == Status::Failed).count();
    print_summary(&steps);
    ensure!(failed == 0, "{failed} of {} steps failed", steps.len());
    Ok(())
}

impl Step {
    fn run(name: String, check: impl FnOnce() -> Result<String>) -> Self {
        println!("\n=== {name} ===");
        let start = Instant::now();
        let (status, note) = match check() {
            Ok(note) => (Status::Passed, note),
            Err(error) => {
                eprintln!("error: {error:#}");
                let advice = match error.downcast_ref::<Remedy>() {
                    Some(remedy) => remedy.to_string(),
                    None => format!("repeat with `cargo xtask {name}`"),
                };
                (Status::Failed, advice)
            }
        };
        Self { name, status, time: start.elapsed(), note }
    }

    fn missing(name: &str, install: &str, required: bool) -> Self {
        let status = if required { Status::Failed } else { Status::Skipped };
        let note = format!("not installed; {install}");
        Self { name: name.into(), status, time: Duration::ZERO, note }
    }
}

fn print_summary(steps: &[Step]) {
    println!("\n{:<10} {:<8} {:>9}", "step", "result", "time");
    for Step { name, status, time, note } in steps {
        let status = match status {
            Status::Passed => "ok",
            Status::Skipped => "SKIPPED",
            Status::Failed => "FAILED",
        };
        println!("{name:<10} {status:<8} {:>7.1} s  {note}", time.as_secs_f64());
    }
    let total: Duration = steps.iter().map(|step| step.time).sum();
    println!("{:<19} {:>7.1} s", "total", total.as_secs_f64());
}
