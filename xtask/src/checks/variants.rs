//! `cargo xtask narrow` and `cargo xtask pauses`. They share one build, which has both flags.

use anyhow::Result;
use xshell::Shell;

use crate::cargo::{Instrumented, run_tests};

/// Runs one module of the testkit's `variants` target.
pub fn run(sh: &Shell, module: &str) -> Result<String> {
    let test = Instrumented::Variant.cargo(sh, "test");
    let test = test.args(["-pringway-testkit", "--test", "variants", "--", "--quiet"]);
    Ok(format!("{} tests", run_tests(test.arg(format!("{module}::")))?))
}
