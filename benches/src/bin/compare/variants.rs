//! The effect of one optimisation: the `variant` program, built with it and without.

use std::cell::LazyCell;
use std::env;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use ringway_bench_driver::{Entry, Role, Row, cargo, output_dir};
use ringway_bench_harness::{Metric, Sample};
use xshell::Shell;

/// Each switch, with the cases in which it should gain and those in which it may cost.
const EFFECTS: [(&str, &[&str], &[&str]); 6] = [
    ("padding", &["spsc/1p1c", "mpmc/1p1c"], &[]),
    ("cached_indices", &["spsc/1p1c"], &["spsc/round-trip"]),
    (
        "prefetch",
        &["spsc/1p1c", "mpmc/1p1c", "mpmc/4p4c", "mpsc/1p1c"],
        &["spsc/event-loop", "spsc/round-trip", "mpmc/event-loop"],
    ),
    (
        "pacing",
        &[
            "spsc/1p1c",
            "mpmc/1p1c",
            "mpsc/1p1c",
            "mpsc/unbounded/1p1c",
            "msqueue/1p1c-after-48",
            "channel/spsc/1p1c",
        ],
        &["spsc/event-loop", "spsc/bursts", "mpmc/event-loop", "mpmc/bursts", "msqueue/event-loop"],
    ),
    ("stepping_aside", &["mpmc/push-pop", "mpmc/4p4c", "mpsc/4p1c", "msqueue/4p4c"], &["mpmc/p99"]),
    (
        "spinning",
        &["channel/mpsc/request-reply", "channel/mpsc/capacity-1", "channel/tasks/capacity-1"],
        &[
            "channel/mpsc/cpu-50us",
            "channel/mpsc/busy-request",
            "channel/tasks/one-worker",
            "channel/tasks/mailboxes-12-tiny",
        ],
    ),
];

pub fn rows() -> Vec<Row> {
    // Built on first use, which is before any round, and not at all if its rows are filtered out.
    let program = |without| Rc::new(LazyCell::new(move || build(without)));
    let with = program(None);
    let mut rows = Vec::new();
    for (switch, gains, costs) in EFFECTS {
        let without = program(Some(switch));
        for &case in gains.iter().chain(costs) {
            let entries = [("with", Role::Subject, &with), ("without", Role::Peer, &without)];
            let entries = entries.map(|(name, role, program)| {
                let program = Rc::clone(program);
                Entry::external(name, role, move |items| match &**program {
                    Ok(program) => run(program, case, items),
                    Err(error) => Err(anyhow!("{error:#}")),
                })
            });
            rows.push(Row::new(format!("effect/{case}/{switch}"), entries.into()));
        }
    }
    rows
}

fn build(without: Option<&str>) -> Result<PathBuf> {
    let sh = Shell::new()?;
    if let Some(name) = without {
        let flags = env::var("RUSTFLAGS").unwrap_or_default();
        sh.set_var("RUSTFLAGS", format!("{flags} --cfg ringway_without=\"{name}\""));
    }
    let dir = output_dir().join(format!("without-{}", without.unwrap_or("nothing")));
    cargo(&sh, "build", "variant").arg("--target-dir").arg(&dir).run()?;
    Ok(dir.join("release").join("variant"))
}

fn run(program: &Path, case: &str, items: u64) -> Result<Sample> {
    let reply = Shell::new()?.cmd(program).args([case, &items.to_string()]).read()?;
    let [nanos, figure, higher_is_better, label] = reply.splitn(4, ' ').collect::<Vec<_>>()[..]
    else {
        bail!("`variant` printed `{reply}`");
    };
    let metric =
        Metric { label: label.to_owned().leak(), higher_is_better: higher_is_better.parse()? };
    Ok(Sample {
        elapsed: Duration::from_nanos(nanos.parse()?),
        figures: vec![(metric, figure.parse()?)],
    })
}
