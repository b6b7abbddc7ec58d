//! The checks and chores of the workspace. `cargo xtask --help` lists them.

mod bench;
mod cargo;
mod checks;
mod mutate;
mod package;
mod sanitize;
mod soak;
mod verify;
mod workspace;

use std::process::ExitCode;

use clap::Parser;
use xshell::Shell;

use checks::{Check, miri};

/// The checks and chores of the Ringway workspace
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every check from `format` to `miri`, and print a summary
    Verify(verify::Args),
    #[command(flatten)]
    Check(Check),
    /// Run the tests under Miri, which needs nightly
    Miri(miri::Args),
    /// Run the tests under the address, leak and thread sanitizers, which need nightly
    Sanitize(sanitize::Args),
    /// Weaken each ordering and remove each fence in turn, and expect a loom model to fail
    Mutate(mutate::Args),
    /// Put every queue and channel under random load for a long time
    Soak(soak::Args),
    /// Compare the queues with their peers
    Bench(bench::Args),
    /// Package the published crates, and build each from its package
    Package,
}

fn main() -> ExitCode {
    match dispatch(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(task: Task) -> anyhow::Result<()> {
    let sh = Shell::new()?;
    sh.change_dir(workspace::root());
    match task {
        Task::Verify(args) => verify::run(&sh, args),
        Task::Check(check) => check.run(&sh).map(checks::print_pass),
        Task::Miri(args) => miri::run(&sh, args).map(checks::print_pass),
        Task::Sanitize(args) => sanitize::run(&sh, args),
        Task::Mutate(args) => mutate::run(&sh, args),
        Task::Soak(args) => soak::run(&sh, args),
        Task::Bench(args) => bench::run(&sh, args),
        Task::Package => package::run(&sh),
    }
}
