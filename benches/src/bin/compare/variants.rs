//! The effect of one optimisation: the `variant` program, built with it and without.

use std::cell::OnceCell;
use std::env;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, anyhow};
use ringway_bench_driver::{Entry, Role, Row, output_dir, workspace};
use ringway_bench_harness::{Sample, Shape};
use xshell::{Shell, cmd};

/// A row for each optimisation, with `threads` on each side of the family's main queue.
pub fn effects(family: &'static str, threads: usize, optimisations: &[&'static str]) -> Vec<Row> {
    let entry = |name, role, without| {
        // Built on first use, which is before any round, and not at all if the row is filtered out.
        let program = OnceCell::new();
        Entry::external(name, role, move |items| match program.get_or_init(|| build(without)) {
            Ok(program) => run(program, family, threads, items),
            Err(error) => Err(anyhow!("{error:#}")),
        })
    };
    let row = |&name: &&'static str| {
        let entries = [("with", Role::Subject, None), ("without", Role::Peer, Some(name))];
        let entries = entries.map(|(name, role, without)| entry(name, role, without));
        Row::new(format!("effect/{family}/{}/{name}", Shape::new(threads, threads)), entries.into())
    };
    optimisations.iter().map(row).collect()
}

fn build(without: Option<&str>) -> Result<PathBuf> {
    let sh = Shell::new()?;
    sh.change_dir(workspace());
    if let Some(name) = without {
        let flags = env::var("RUSTFLAGS").unwrap_or_default();
        sh.set_var("RUSTFLAGS", format!("{flags} --cfg ringway_without=\"{name}\""));
    }
    let dir = output_dir().join(format!("without-{}", without.unwrap_or("nothing")));
    cmd!(sh, "cargo build --quiet --release --package ringway-benches --bin variant")
        .args(["--no-default-features", "--features", "spsc,mpmc,ringway-channels", "--target-dir"])
        .arg(&dir)
        .quiet()
        .run()?;
    Ok(dir.join("release").join("variant"))
}

fn run(program: &Path, family: &str, threads: usize, items: u64) -> Result<Sample> {
    let sh = Shell::new()?;
    let nanos = sh.cmd(program).args([family, &threads.to_string(), &items.to_string()]).read()?;
    Ok(Sample::rate(items, Duration::from_nanos(nanos.parse()?)))
}
