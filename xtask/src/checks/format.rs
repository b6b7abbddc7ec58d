//! `cargo xtask format`

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use super::Remedy;

pub fn run(sh: &Shell) -> Result<String> {
    cmd!(sh, "cargo fmt --all --check").run().context(Remedy("cargo fmt --all"))?;
    Ok("as rustfmt leaves it".into())
}
