//! `cargo xtask doc`

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::workspace::{TESTED, select};

pub fn run(sh: &Shell) -> Result<String> {
    cmd!(sh, "cargo doc --all-features --no-deps --lib")
        .args(select(&TESTED))
        .env("RUSTDOCFLAGS", "-Dwarnings")
        .run()?;
    Ok("written to target/doc".into())
}
