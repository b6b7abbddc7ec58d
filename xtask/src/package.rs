//! `cargo xtask package`: shows that the published crates build from what would be uploaded.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::workspace::{PUBLISHED, select};

pub fn run(sh: &Shell) -> Result<()> {
    // In one call, so that each package is built against the others and not against a registry.
    let crates = select(&PUBLISHED);
    cmd!(sh, "cargo package --allow-dirty --all-features {crates...}").run()?;
    println!("ok: {} packages in target/package", PUBLISHED.len());
    Ok(())
}
