//! `cargo xtask release`: a size that overflows panics in a debug build but wraps in a release
//! build, so the capacity tests have to pass in both.
//!
//! The other steps turn on every feature, `portable-atomic` included. This one runs on `core`'s atomics,
//! so it also passes items between threads.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::cargo::run_tests;
use crate::workspace::select;

pub fn run(sh: &Shell) -> Result<String> {
    let crates = select(&["spsc", "mpsc", "mpmc"]);
    // The first filter matches both `capacity` and `capacities`.
    let test = cmd!(sh, "cargo test --profile unchecked {crates...} --test queue");
    Ok(format!("{} tests", run_tests(test.args(["--", "--quiet", "capacit", "under_threads"]))?))
}
