//! `cargo xtask miri`: the tests under Miri, as strictly as each reclamation library allows.

use anyhow::{Result, ensure};
use xshell::Shell;

use super::Remedy;
use crate::cargo::{nightly, run_tests, succeeds};
use crate::workspace::select_tested;

pub const INSTALL: Remedy =
    Remedy("rustup toolchain install nightly --component miri --component rust-src");

#[derive(clap::Args)]
pub struct Args {
    /// How many schedules to try for each test
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..))]
    seeds: u32,
}

impl Args {
    /// What `verify` has time for.
    pub const ONE_SEED: Self = Self { seeds: 1 };
}

/// Miri's flags, and the test filter that they apply to. Together the filters cover every test.
const PASSES: [(&str, &[&str]); 3] = [
    ("-Zmiri-strict-provenance", &["--skip", "msqueue", "--skip", "epoch"]),
    // A debug assertion in haphazard casts an integer to a pointer.
    ("-Zmiri-permissive-provenance", &["msqueue", "--skip", "epoch"]),
    // crossbeam-epoch also gets from a list entry to the struct around it.
    ("-Zmiri-permissive-provenance -Zmiri-tree-borrows", &["epoch"]),
];

pub fn is_installed(sh: &Shell) -> bool {
    succeeds(nightly(sh, "cargo").args(["miri", "--version"]))
}

pub fn run(sh: &Shell, Args { seeds }: Args) -> Result<String> {
    ensure!(is_installed(sh), "Miri is not installed; {INSTALL}");
    let mut passed = 0;
    for seed in 0..seeds {
        for (flags, filter) in PASSES {
            let flags = format!("{flags} -Zmiri-seed={seed}");
            eprintln!("MIRIFLAGS={flags}");
            let test = nightly(sh, "cargo").args(["miri", "test", "--all-features", "--tests"]);
            let test = test.args(select_tested()).arg("--").args(filter);
            passed += run_tests(test.env("MIRIFLAGS", flags))?;
        }
    }
    Ok(format!("{passed} test runs over seeds 0..{seeds}"))
}
