//! `cargo xtask patch`: one `[patch.crates-io]` entry moves a program and its library to any-channel.

use anyhow::Result;
use xshell::{Shell, cmd};

const FILES: [&str; 4] = ["Cargo.toml", "main.rs", "library/Cargo.toml", "library/lib.rs"];
const REAL_CRATE: &str = r#"name = "crossbeam-channel""#;

pub fn run(sh: &Shell) -> Result<String> {
    // A copy, so that it can start from the workspace's lock file and need none of its own.
    for file in FILES {
        let text = sh.read_file(format!("xtask/patched/{file}"))?;
        sh.write_file(format!("target/patched/{file}"), text)?;
    }
    // Unlocks the real crate, as `cargo update crossbeam-channel` would.
    let lock = sh.read_file("Cargo.lock")?;
    let others = lock.split_inclusive("\n\n").filter(|it| !it.contains(REAL_CRATE));
    sh.write_file("target/patched/Cargo.lock", others.collect::<String>())?;
    cmd!(sh, "cargo run --quiet --manifest-path target/patched/Cargo.toml --target-dir target")
        .run()?;
    Ok("a program and its library run on any-channel".into())
}
