//! The steps of `cargo xtask verify`, each of which is also a command.
//!
//! A step that passes returns a few words on what it covered.

mod clippy;
mod doc;
mod doctest;
mod features;
mod format;
pub mod loom;
pub mod miri;
mod patch;
mod release;
mod steps;
mod test;
mod typecheck;
mod variants;

use std::fmt;

use anyhow::Result;
use clap::{Subcommand, ValueEnum};
use xshell::Shell;

/// The steps that need only the pinned toolchain, in the order that `verify` runs them.
#[derive(Clone, Copy, Subcommand, ValueEnum)]
pub enum Check {
    /// Check the formatting
    Format,
    /// Run clippy on every target, also as loom and the step hooks see it
    Clippy,
    /// Type-check the workspace, and the queues without their optimisations
    Typecheck,
    /// Run the tests, those of the examples and tools included
    Test,
    /// Run the examples in the documentation
    Doctest,
    /// Build the documentation, with warnings denied
    Doc,
    /// Check each feature alone, and what each crate depends on
    Features,
    /// Move a small program from crossbeam-channel with a `[patch.crates-io]` entry
    Patch,
    /// Run the capacity tests without overflow checks
    Release,
    /// Run the tests with threads frozen or delayed at atomic steps, and counters about to wrap
    Steps,
    /// Run queues across the wrap of 32-bit positions, which cores without 64-bit atomics get
    Narrow,
    /// Check that a build without pauses makes none
    Pauses,
    /// Explore the loom models
    Loom,
}

impl Check {
    pub fn name(self) -> String {
        self.to_possible_value().expect("no check is hidden").get_name().to_owned()
    }

    pub fn run(self, sh: &Shell) -> Result<String> {
        match self {
            Self::Format => format::run(sh),
            Self::Clippy => clippy::run(sh),
            Self::Typecheck => typecheck::run(sh),
            Self::Test => test::run(sh),
            Self::Doctest => doctest::run(sh),
            Self::Doc => doc::run(sh),
            Self::Features => features::run(sh),
            Self::Patch => patch::run(sh),
            Self::Release => release::run(sh),
            Self::Steps => steps::run(sh),
            Self::Narrow => variants::run(sh, "narrow"),
            Self::Pauses => variants::run(sh, "no_pauses"),
            Self::Loom => loom::run(sh),
        }
    }
}

/// The command that mends a failure. As an error's context, it shows in the summary.
#[derive(Clone, Copy, Debug)]
pub struct Remedy(pub &'static str);

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "run `{}`", self.0)
    }
}

pub fn print_pass(note: String) {
    println!("ok: {note}");
}
