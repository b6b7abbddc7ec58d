//! Runs random traffic through every queue and channel, and checks the items and the memory.

use std::process::ExitCode;

#[cfg(not(any(loom, ringway_steps)))]
fn main() -> ExitCode {
    use std::time::Duration;

    use ringway_testkit::{heap, soak};

    #[global_allocator]
    static ALLOCATOR: heap::Counting = heap::Counting;

    let flags = xflags::parse_or_exit! {
        /// How long to run. Every queue gets at least one round.
        required --minutes minutes: f64
        /// Repeats the shapes and calls of an earlier run.
        optional --seed seed: u64
    };
    let Ok(duration) = Duration::try_from_secs_f64(flags.minutes * 60.0) else {
        eprintln!("soak: --minutes {} is not a length of time", flags.minutes);
        return ExitCode::FAILURE;
    };
    let seed = flags.seed.unwrap_or_else(|| fastrand::u64(..));
    println!("seed {seed}");
    match soak(duration, seed) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("soak failed with seed {seed}: {failure}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(any(loom, ringway_steps))]
fn main() -> ExitCode {
    eprintln!(
        "soak needs the real atomics: build it without `--cfg loom` and `--cfg ringway_steps`"
    );
    ExitCode::FAILURE
}
