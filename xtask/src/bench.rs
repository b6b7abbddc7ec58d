//! `cargo xtask bench`: builds and starts the benchmarks in `benches/`.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

/// The features of `ringway-benches` that each hold one family of rows.
const FAMILIES: [&str; 7] = ["spsc", "mpmc", "mpsc", "msqueue", "channel", "any", "tokio"];

/// What follows `channel/` or `any/` in the names of the async rows, which have the feature `tasks`.
const ASYNC_WORDS: [&str; 2] = ["async", "tasks"];

#[derive(clap::Args)]
pub struct Args {
    /// A regular expression on row names, or `ordinary` or `targets` for the headline rows. One that
    /// is anchored to a family, as `^spsc` and `^ordinary/mpmc` are, builds only that family
    filter: Option<String>,
    /// Fewer and shorter rounds: a rough answer in about a minute
    #[arg(long)]
    quick: bool,
    /// Time uncontended calls with criterion instead
    #[arg(long)]
    criterion: bool,
    /// Count the instructions of single calls under valgrind instead
    #[arg(long, conflicts_with_all = ["quick", "criterion", "report"])]
    instructions: bool,
    /// Measure every row, then rewrite docs/charts and the tables of docs/measurements.md and
    /// docs/performance.md. With a filter, the other rows keep the last report's figures
    #[arg(long, conflicts_with = "criterion")]
    report: bool,
    /// Passed on to the benchmark, as in `--criterion -- --save-baseline before`
    #[arg(last = true)]
    rest: Vec<String>,
}

pub fn run(sh: &Shell, args: Args) -> Result<()> {
    let Args { filter, quick, criterion, instructions, report, rest } = args;
    let quick = quick.then_some("--quick");
    let report = report.then_some("--report");
    let (target, features) = if criterion {
        (vec!["bench", "--bench", "calls"], "spsc,mpmc,mpsc,msqueue,ringway-channels".to_owned())
    } else {
        let program = if instructions { "instructions" } else { "compare" };
        let families = filter.as_deref().and_then(only_family).unwrap_or("families");
        (vec!["run", "--release", "--bin", program], format!("{program},{families}"))
    };
    let command = cmd!(sh, "cargo {target...} --package ringway-benches").args([
        "--no-default-features",
        "--features",
        &features,
        "--",
    ]);
    // Started through std so that it keeps the terminal, which its progress bar needs.
    let command = command.args(filter).args(quick).args(report).args(rest);
    let status = std::process::Command::from(command).status()?;
    ensure!(status.success(), "the benchmark failed ({status})");
    Ok(())
}

/// The features of the one family that `filter` can match, if its literal start shows that there is
/// only one.
fn only_family(filter: &str) -> Option<&'static str> {
    let anchored = filter.strip_prefix('^').filter(|rest| !rest.contains('|'))?;
    let literal = anchored.split(|c: char| !c.is_alphanumeric() && c != '/').next()?;
    let mut words = literal.split('/');
    let family = words.find_map(|word| FAMILIES.into_iter().find(|family| *family == word))?;
    let next = words.next().unwrap_or_default();
    let may_be_async = ASYNC_WORDS.iter().any(|word| word.starts_with(next));
    Some(match family {
        "channel" if ASYNC_WORDS.contains(&next) => "tasks",
        "channel" if may_be_async => "channel,tasks",
        "any" if may_be_async => "any,tasks",
        _ => family,
    })
}

#[cfg(test)]
mod tests {
    use super::only_family;

    #[test]
    fn only_an_anchored_filter_narrows_the_build() {
        assert_eq!(only_family("^mpmc/try/.*"), Some("mpmc"));
        assert_eq!(only_family("^capacity/spsc"), Some("spsc"));
        assert_eq!(only_family("^ordinary/spsc"), Some("spsc"));
        assert_eq!(only_family("^ordinary/any/select"), Some("any"));
        for broad in ["spsc", "^spsc|mpmc", "^.*/spsc", "^capacity", "ordinary"] {
            assert_eq!(only_family(broad), None, "{broad}");
        }
    }

    #[test]
    fn threads_and_tasks_build_apart() {
        assert_eq!(only_family("^channel/spsc"), Some("channel"));
        assert_eq!(only_family("^channel/async"), Some("tasks"));
        assert_eq!(only_family("^ordinary/channel/tasks/mpmc"), Some("tasks"));
        assert_eq!(only_family("^any/tasks/woken"), Some("any,tasks"));
        for both in ["^channel", "^channel/a", "^ordinary/channel/.*/1p1c"] {
            assert_eq!(only_family(both), Some("channel,tasks"), "{both}");
        }
    }
}
