//! Interleaves the benchmark's rounds and reports their results.
//!
//! This crate knows no queue, so it is not rebuilt when one changes.

mod child;
mod cli;
mod machine;
mod report;
mod results;
mod row;
mod runner;
mod stats;

use std::path::{Path, PathBuf};

pub use cli::main;
pub use results::Role;
pub use row::{Entry, Row};

/// The root of the workspace.
pub fn workspace() -> &'static Path {
    let driver = Path::new(env!("CARGO_MANIFEST_DIR"));
    driver.ancestors().nth(2).unwrap_or(driver)
}

/// Where results and extra builds go.
pub fn output_dir() -> PathBuf {
    workspace().join("target").join("bench")
}
