//! `cargo xtask typecheck`: the builds that clippy, which turns every feature on, does not see.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::cargo::with_rustflags;
use crate::workspace::{PUBLISHED, select};

/// What the benchmark can leave out of the queues, to measure its worth.
const OPTIMISATIONS: [&str; 7] =
    ["padding", "cached_indices", "prefetch", "pacing", "stepping_aside", "spinning", "pauses"];

pub fn run(sh: &Shell) -> Result<String> {
    cmd!(sh, "cargo check --workspace --all-targets").run()?;

    let flags = OPTIMISATIONS.map(|name| format!("--cfg ringway_without=\"{name}\"")).join(" ");
    let check = cmd!(sh, "cargo check --all-features --target-dir target/unoptimised");
    with_rustflags(check.args(select(&PUBLISHED)), &flags).run()?;
    Ok("default features; optimisations off".into())
}
