//! `cargo xtask clippy`: code behind a `cfg` is linted only in the build that has it.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::cargo::Instrumented;
use crate::workspace::{TESTED, select};

pub fn run(sh: &Shell) -> Result<String> {
    let builds = [
        cmd!(sh, "cargo clippy --workspace --all-features"),
        Instrumented::Steps.cargo(sh, "clippy").args(select(&TESTED)),
        Instrumented::Loom.cargo(sh, "clippy").args(select(&TESTED)),
    ];
    for clippy in builds {
        clippy.args(["--all-targets", "--", "-Dwarnings"]).run()?;
    }
    Ok("normal, steps and loom builds".into())
}
