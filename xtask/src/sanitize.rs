//! `cargo xtask sanitize`: the tests under LLVM's sanitizers.
//!
//! Each sanitizer first has to catch a planted fault, under the very flags and suppressions that
//! the tests then get. The faults and the suppressions are in `xtask/sanitize`.
//!
//! The thread sanitizer does not model fences. crossbeam-epoch sees the flag from its build script
//! and sets its own `crossbeam_sanitize_thread`, which swaps a fence for loads.

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use xshell::{Cmd, Shell};

use crate::cargo::{nightly, run_tests, succeeds, with_rustflags};
use crate::checks::Remedy;
use crate::workspace::{TESTED, root, select};

const INSTALL: Remedy = Remedy("rustup toolchain install nightly");

/// The prebuilt std is not instrumented, so the thread sanitizer would miss the ordering that comes
/// from the end of a `thread::scope` or from a contended `Mutex`, and report false races. With
/// fat LTO, these flags pass std's bitcode to the linker, which must be lld, to instrument there.
const INSTRUMENT_STD: &str = "-Cunsafe-allow-abi-mismatch=sanitizer -Clinker-plugin-lto \
                              -Clink-arg=-Wl,--lto-newpm-passes=function(tsan)";

#[derive(clap::Args)]
pub struct Args {
    /// Run only this sanitizer
    sanitizer: Option<Sanitizer>,
    /// Passed on to the test binaries, as in `thread -- spsc`
    #[arg(last = true)]
    rest: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Sanitizer {
    Address,
    Leak,
    Thread,
}

pub fn run(sh: &Shell, args: Args) -> Result<()> {
    ensure!(succeeds(nightly(sh, "rustc").arg("-V")), "nightly is not installed; {INSTALL}");
    let chosen = args.sanitizer.as_ref().map_or(Sanitizer::value_variants(), std::slice::from_ref);
    let mut summary = String::new();
    for sanitizer in chosen {
        let name = sanitizer.name();
        let passed = sanitizer
            .catch_planted_fault(sh)
            .and_then(|()| sanitizer.test(sh, &args.rest))
            .with_context(|| format!("repeat with `cargo xtask sanitize {name}`"))?;
        let (fault, _) = sanitizer.planted_fault();
        summary += &format!("{name:<8} ok  {passed} tests; caught the planted {fault}\n");
    }
    println!("\n{summary}skipped: the compile-fail tests, and those that count resident pages");
    Ok(())
}

impl Sanitizer {
    fn name(self) -> &'static str {
        match self {
            Self::Address => "address",
            Self::Leak => "leak",
            Self::Thread => "thread",
        }
    }

    /// The test in `planted.rs` that this sanitizer must fail, and what it must say.
    fn planted_fault(self) -> (&'static str, &'static str) {
        match self {
            Self::Address => ("use_after_free", "AddressSanitizer: heap-use-after-free"),
            Self::Leak => ("leak", "LeakSanitizer: detected memory leaks"),
            Self::Thread => ("race", "ThreadSanitizer: data race"),
        }
    }

    fn rustflags(self) -> String {
        let flags = format!("-Zsanitizer={} -Cforce-frame-pointers=yes", self.name());
        match self {
            Self::Address | Self::Leak => flags,
            Self::Thread => format!("{flags} {INSTRUMENT_STD}"),
        }
    }

    fn lto(self) -> &'static str {
        match self {
            Self::Address | Self::Leak => "off",
            Self::Thread => "fat",
        }
    }

    fn with_options(self, command: Cmd<'_>) -> Cmd<'_> {
        // The capacity tests ask for impossible sizes and expect to be refused.
        let common = "allocator_may_return_null=1";
        let file = root().join(format!("xtask/sanitize/{}.supp", self.name()));
        let suppressions = format!("suppressions='{}'", file.display());
        let (variable, options) = match self {
            Self::Address => ("ASAN_OPTIONS", "detect_leaks=0".to_owned()),
            Self::Leak => ("LSAN_OPTIONS", format!("detect_leaks=1 {suppressions}")),
            Self::Thread => ("TSAN_OPTIONS", suppressions),
        };
        command.env(variable, format!("{common} {options}"))
    }

    fn target_dir(self) -> String {
        format!("target/sanitize/{}", self.name())
    }

    fn catch_planted_fault(self, sh: &Shell) -> Result<()> {
        let binary = sh.create_dir(self.target_dir())?.join("planted");
        nightly(sh, "rustc")
            .args(["--test", "--edition=2024", "-g", "xtask/sanitize/planted.rs", "-o"])
            .arg(&binary)
            .arg(format!("-Clto={}", self.lto()))
            .args(self.rustflags().split(' '))
            .run()?;
        let planted = |test| self.with_options(sh.cmd(&binary).args(["--exact", test]));

        run_tests(planted("sound")).context("the sanitizer rejects sound code")?;
        let (fault, report) = self.planted_fault();
        let output = planted(fault).ignore_status().output()?;
        let stderr = String::from_utf8_lossy(&output.stderr);
        let caught = !output.status.success() && stderr.contains(report);
        ensure!(caught, "the planted {fault} was not caught\n{stderr}");
        println!("caught the planted {fault}: {report}");
        Ok(())
    }

    fn test(self, sh: &Shell, filter: &[String]) -> Result<usize> {
        // Naming the target keeps the flags away from build scripts and procedural macros.
        let host = nightly(sh, "rustc").args(["--print", "host-tuple"]).read()?;
        let test = nightly(sh, "cargo")
            .args(["test", "--all-features", "--tests", "--no-fail-fast"])
            .args(["--target", &host, "--target-dir", &self.target_dir()])
            .args(select(&TESTED))
            // The compile-fail tests run only the compiler, whose wording differs on nightly.
            .args(["--", "--quiet", "--skip", "does_not_compile"])
            // A sanitizer's own allocator and shadow memory touch the pages.
            .args(["--skip", "touches_no_pages"])
            .args(filter)
            .env("CARGO_PROFILE_DEV_LTO", self.lto());
        run_tests(self.with_options(with_rustflags(test, &self.rustflags())))
    }
}
