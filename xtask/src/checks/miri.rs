//! `cargo xtask miri`: the tests under Miri, as strictly as each reclamation library allows.

use anyhow::{Result, ensure};
use xshell::Shell;

use super::Remedy;
use crate::cargo::{nightly, run_tests, succeeds};
use crate::workspace::{TESTED, select};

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

/// Some tests, and the flags they run with.
struct Pass {
    flags: &'static str,
    has_crate: fn(&str) -> bool,
    filter: &'static [&'static str],
}

/// Together these cover every test. One that uses the epoch queues has `epoch` in its name, and one
/// that uses msqueue from another crate has `msqueue`.
const PASSES: [Pass; 3] = [
    Pass {
        flags: "-Zmiri-strict-provenance",
        has_crate: |name| name != "msqueue",
        filter: &["--skip", "msqueue", "--skip", "epoch"],
    },
    // A debug assertion in haphazard casts an integer to a pointer.
    Pass {
        flags: "-Zmiri-permissive-provenance",
        has_crate: |name| name == "msqueue",
        filter: &["--skip", "epoch"],
    },
    // crossbeam-epoch goes from a list entry to the struct around it, against Stacked Borrows.
    Pass {
        flags: "-Zmiri-permissive-provenance -Zmiri-tree-borrows",
        has_crate: |_| true,
        filter: &["msqueue", "epoch"],
    },
];

pub fn is_installed(sh: &Shell) -> bool {
    succeeds(nightly(sh, "cargo").args(["miri", "--version"]))
}

pub fn run(sh: &Shell, Args { seeds }: Args) -> Result<String> {
    ensure!(is_installed(sh), "Miri is not installed; {INSTALL}");
    let mut passed = 0;
    for seed in 0..seeds {
        for Pass { flags, has_crate, filter } in PASSES {
            let crates: Vec<&str> = TESTED.into_iter().filter(|name| has_crate(name)).collect();
            let flags = format!("{flags} -Zmiri-seed={seed}");
            eprintln!("MIRIFLAGS={flags}");
            let test = nightly(sh, "cargo").args(["miri", "test", "--all-features", "--tests"]);
            let test = test.args(select(&crates)).arg("--").args(filter);
            passed += run_tests(test.env("MIRIFLAGS", flags))?;
        }
    }
    Ok(format!("{passed} test runs over seeds 0..{seeds}"))
}
