//! Interleaves the benchmark's rounds and reports their results.
//!
//! This crate knows no queue, so it is not rebuilt when one changes.

mod child;
mod cli;
mod instructions;
mod machine;
mod report;
mod results;
mod row;
mod runner;
mod stats;

use std::path::{Path, PathBuf};

pub use cli::main;
pub use results::{Distance, Role};
pub use row::{Entry, Row};
use xshell::{Cmd, Shell, cmd};

/// The root of the workspace.
pub fn workspace() -> &'static Path {
    let driver = Path::new(env!("CARGO_MANIFEST_DIR"));
    driver.ancestors().nth(2).unwrap_or(driver)
}

/// Where results and extra builds go.
pub fn output_dir() -> PathBuf {
    workspace().join("target").join("bench")
}

/// A cargo command on another of the benchmark's programs, which has a feature of the same name.
pub fn cargo<'a>(sh: &'a Shell, subcommand: &str, program: &str) -> Cmd<'a> {
    sh.change_dir(workspace());
    cmd!(sh, "cargo {subcommand} --quiet --release --package ringway-benches --bin {program}")
        .args(["--no-default-features", "--features", program])
        .quiet()
}
