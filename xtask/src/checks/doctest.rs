//! `cargo xtask doctest`: selects what `test` selects, and so reuses its build.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::cargo::run_tests;

pub fn run(sh: &Shell) -> Result<String> {
    let test = cmd!(sh, "cargo test --workspace --all-features --doc --no-fail-fast -- --quiet");
    Ok(format!("{} examples", run_tests(test)?))
}
