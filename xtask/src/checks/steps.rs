//! `cargo xtask steps`

use anyhow::Result;
use xshell::Shell;

use crate::cargo::{Instrumented, run_tests};
use crate::workspace::select_tested;

pub fn run(sh: &Shell) -> Result<String> {
    let test = Instrumented::Steps.cargo(sh, "test").args(select_tested());
    let passed = run_tests(test.args(["--tests", "--no-fail-fast", "--", "--quiet"]))?;
    Ok(format!("{passed} tests"))
}
