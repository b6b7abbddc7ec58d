//! `cargo xtask steps`

use anyhow::Result;
use xshell::Shell;

use crate::cargo::{Instrumented, run_tests};
use crate::workspace::{TESTED, select};

pub fn run(sh: &Shell) -> Result<String> {
    let test = Instrumented::Steps.cargo(sh, "test").args(select(&TESTED));
    let passed = run_tests(test.args(["--tests", "--no-fail-fast", "--", "--quiet"]))?;
    Ok(format!("{passed} tests"))
}
