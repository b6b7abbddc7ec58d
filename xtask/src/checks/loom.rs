//! `cargo xtask loom`

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell};

use crate::cargo::{Instrumented, run_test_binaries, without_loom_limits};
use crate::workspace::{MODELLED, select};

pub fn run(sh: &Shell) -> Result<String> {
    let counts = run_test_binaries(without_loom_limits(test_models(sh).arg("--no-fail-fast")))?;
    let with_models = counts.iter().filter(|&&count| count > 0).count();
    ensure!(with_models == MODELLED.len(), "only {with_models} of {MODELLED:?} ran a model");
    Ok(format!("{} models", counts.iter().sum::<usize>()))
}

/// The `cargo test` command that selects every model.
pub fn test_models(sh: &Shell) -> Cmd<'_> {
    Instrumented::Loom.cargo(sh, "test").args(select(&MODELLED)).args(["--test", "loom"])
}
