//! The table of instruction counts, which the `instructions` program makes.

use anyhow::Result;
use xshell::{Shell, cmd};

/// The table, or `None` without valgrind.
pub fn count() -> Result<Option<String>> {
    let sh = Shell::new()?;
    if cmd!(sh, "valgrind --version").read().is_err() {
        return Ok(None);
    }
    Ok(Some(crate::cargo(&sh, "run", "instructions").args(["--features", "families"]).read()?))
}
