//! `cargo xtask test`

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::cargo::run_tests;

pub fn run(sh: &Shell) -> Result<String> {
    let test = cmd!(sh, "cargo test --workspace --all-features --tests --no-fail-fast -- --quiet");
    Ok(format!("{} tests", run_tests(test)?))
}
