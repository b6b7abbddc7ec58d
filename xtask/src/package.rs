//! `cargo xtask package`: shows that the published crates build from what would be uploaded.

use std::time::UNIX_EPOCH;

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::workspace::{PUBLISHED, root, select};

pub fn run(sh: &Shell) -> Result<()> {
    // Cargo keeps a package by its version and its registry's folder, and would build against what an
    // earlier run left. So each run builds in a folder that no other has used.
    let builds = root().join("target/package-builds");
    sh.remove_path(&builds)?;
    let build = builds.join(UNIX_EPOCH.elapsed()?.as_millis().to_string());
    let _in_build = sh.push_env("CARGO_BUILD_BUILD_DIR", build);
    // In one call, so that each package is built against the others and not against a registry.
    let crates = select(&PUBLISHED);
    cmd!(sh, "cargo package --allow-dirty --all-features {crates...}").run()?;
    println!("ok: {} packages in target/package", PUBLISHED.len());
    Ok(())
}
