//! Starting cargo: the instrumented builds, the nightly toolchain, and counting the tests that ran.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

/// A build with other atomics. Each has its own target folder, so none evicts another.
#[derive(Clone, Copy)]
pub enum Instrumented {
    /// A hook runs before each atomic step, and the counters start just short of wrapping.
    Steps,
    /// The same with 32-bit positions and no pauses.
    Variant,
    /// The atomics are loom's, those inside the reclamation libraries included.
    Loom,
}

impl Instrumented {
    /// `cargo <subcommand>` for this build, with all features on.
    pub fn cargo<'a>(self, sh: &'a Shell, subcommand: &str) -> Cmd<'a> {
        let (profile, target, flags) = match self {
            Self::Steps => ("steps", "target/steps", "--cfg ringway_steps"),
            Self::Variant => (
                "dev",
                "target/variant",
                r#"--cfg ringway_steps --cfg ringway_positions="32" --cfg ringway_without="pauses""#,
            ),
            Self::Loom => {
                ("loom", "target/loom", "--cfg loom --cfg crossbeam_loom --cfg crossbeam_sanitize")
            }
        };
        let cargo = cmd!(sh, "cargo {subcommand} --profile {profile} --all-features");
        with_rustflags(cargo.args(["--target-dir", target]), flags)
    }
}

/// Makes `flags` the only compiler flags, whatever the caller's environment holds.
pub fn with_rustflags<'a>(cargo: Cmd<'a>, flags: &str) -> Cmd<'a> {
    cargo.env("RUSTFLAGS", flags).env_remove("CARGO_ENCODED_RUSTFLAGS")
}

/// Lifts the two limits at which loom stops early and still reports a pass.
pub fn without_loom_limits(command: Cmd<'_>) -> Cmd<'_> {
    command.env_remove("LOOM_MAX_DURATION").env_remove("LOOM_MAX_PERMUTATIONS")
}

/// `tool` from the nightly toolchain. Unlike `tool +nightly`, this never installs one.
pub fn nightly<'a>(sh: &'a Shell, tool: &str) -> Cmd<'a> {
    cmd!(sh, "rustup run nightly {tool}")
}

/// Whether `command` can be started and succeeds. It prints nothing.
pub fn succeeds(command: Cmd<'_>) -> bool {
    command.quiet().ignore_stdout().ignore_stderr().run().is_ok()
}

/// Runs a `cargo test` command, and returns how many tests passed. None at all is a failure.
pub fn run_tests(command: Cmd<'_>) -> Result<usize> {
    Ok(run_test_binaries(command)?.iter().sum())
}

/// Like [`run_tests`], with one count for each test binary.
pub fn run_test_binaries(command: Cmd<'_>) -> Result<Vec<usize>> {
    let shown = command.to_string();
    eprintln!("$ {shown}");
    let mut child = Command::from(command)
        .stdout(Stdio::piped())
        .spawn()
        .with_context(|| format!("cannot start `{shown}`"))?;
    let mut counts = Vec::new();
    for line in BufReader::new(child.stdout.take().expect("stdout is piped")).split(b'\n') {
        let line = String::from_utf8_lossy(&line?).into_owned();
        println!("{line}");
        counts.extend(tests_passed(&line));
    }
    ensure!(child.wait()?.success(), "`{shown}` failed");
    ensure!(counts.iter().any(|&count| count > 0), "`{shown}` ran no test");
    Ok(counts)
}

/// The number of passes, if `line` is the one that a test binary ends on.
fn tests_passed(line: &str) -> Option<usize> {
    let (verdict, _) = line.strip_prefix("test result: ")?.split_once(" passed;")?;
    verdict.rsplit(' ').next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_closing_lines_are_counted() {
        assert_eq!(tests_passed("test result: ok. 12 passed; 0 failed; 3 ignored"), Some(12));
        assert_eq!(tests_passed("test result: ok. 0 passed; 0 failed; 3 ignored"), Some(0));
        assert_eq!(tests_passed("test wraps::12 passed; ... ok"), None);
    }

    #[test]
    fn a_command_that_runs_no_test_fails() {
        let sh = Shell::new().unwrap();
        let error = run_tests(cmd!(sh, "cargo --version")).unwrap_err();
        assert!(error.to_string().ends_with("ran no test"), "{error}");
    }
}
