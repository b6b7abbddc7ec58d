//! `cargo xtask miri`: the tests under Miri, as strictly as each reclamation library allows.

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell};

use crate::cargo::{nightly, run_tests, succeeds};
use crate::workspace::{TESTED, select};

/// An earlier Miri may let a `SeqCst` load read too old a value, and then reports a wake as lost.
pub const INSTALL: &str = "it has to be later than July 2026: \
                           run `rustup toolchain install nightly --component miri --component rust-src`";

#[derive(clap::Args)]
pub struct Args {
    /// How many schedules to try for each test
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..))]
    seeds: u32,
    /// Run only the tests that `verify` does: about 200, which reach every unsafe module
    #[arg(long)]
    subset: bool,
}

impl Args {
    /// What `verify` has time for.
    pub const QUICK: Self = Self { seeds: 1, subset: true };
}

const STRICT: &str = "-Zmiri-strict-provenance";

/// A debug assertion in haphazard casts an integer to a pointer.
const HAZARDS: &str = "-Zmiri-permissive-provenance";

/// crossbeam-epoch goes from a list entry to the struct around it, against Stacked Borrows. It also
/// keeps pointers as integers, so Miri takes what they point to for leaked.
const EPOCHS: &str = "-Zmiri-permissive-provenance -Zmiri-tree-borrows -Zmiri-ignore-leaks";

/// Some tests, and the flags they run with. A filter is any part of a test's path.
struct Pass {
    flags: &'static str,
    has_crate: fn(&str) -> bool,
    /// The filter of all its tests, if they need one, and of those that it leaves to another pass.
    only: Option<&'static str>,
    skip: Option<&'static str>,
    /// The filters that take the place of `only` in the subset.
    subset: &'static [&'static str],
}

fn is_channel(name: &str) -> bool {
    matches!(name, "channel" | "any-channel")
}

/// Together these run every test once. One that uses the epoch queues has `epoch` in its path. Any
/// test of channel or any-channel may use msqueue.
const PASSES: [Pass; 4] = [
    Pass {
        flags: STRICT,
        has_crate: |name| name != "msqueue" && !is_channel(name),
        only: None,
        skip: None,
        subset: &[
            "drops_each_item_once",
            "mixed_calls_on_threads",
            "slices_under_threads",
            "takes_a_whole_batch",
            "shrinks_after_racing_bursts",
            "peek_",
            "api::",
            "chunks::",
            "links::",
            "statics::",
            "documented::calls::",
            "documented::closing::",
            "documented::permits::",
        ],
    },
    Pass {
        flags: HAZARDS,
        has_crate: |name| name == "msqueue",
        only: None,
        skip: Some("epoch"),
        subset: &[
            "drops_each_item_once",
            "mixed_calls_on_threads",
            "works_in_thread_local_destructors",
            "shrinks_after_racing_bursts",
            "racing_first_pushes",
            "stopped_in_dealloc",
            "takes_over_the_record",
            "the_allocator_may_use_a_queue",
        ],
    },
    Pass {
        flags: EPOCHS,
        has_crate: |name| name == "msqueue",
        only: Some("epoch"),
        skip: None,
        subset: &[
            "epoch_list::mixed_calls_on_threads",
            "epoch_list::works_in_thread_local_destructors",
            "epoch_segments::mixed_calls_on_threads",
            "epoch_segments::never_drops_a_popped_item",
        ],
    },
    Pass {
        flags: HAZARDS,
        has_crate: is_channel,
        only: None,
        skip: None,
        subset: &[
            "spsc::calls::",
            "spsc::polling::",
            "spsc::closing::",
            "mpsc::closing::",
            "mpmc::calls::",
            "mpmc::polling_sends::",
            "mpmc::sinks::",
            "mpmc::streams::",
            "mpmc::weak_senders::",
            "a_batch_larger_than_the_channel",
            "ring::mixed_calls_on_threads",
            "a_promise_to_a_cancelled_receive",
            "a_sink_feeds_either_stream",
            "a_stream_takes_from_selections",
            "batches_keep_their_order",
            "clones_its_waker_once",
            "one_channel_can_be_in_several_arms",
            "only_the_chosen_message_is_evaluated",
            "tasks_and_threads_share_a_channel",
            "msqueue::calls::",
            "msqueue::closing::",
            "msqueue::mixed_calls_on_threads",
        ],
    },
];

impl Pass {
    fn command<'a>(&self, sh: &'a Shell, seed: u32, subset: bool) -> Cmd<'a> {
        let crates: Vec<&str> = TESTED.into_iter().filter(|name| (self.has_crate)(name)).collect();
        nightly(sh, "cargo")
            .args(["miri", "test", "--all-features", "--tests"])
            .args(select(&crates))
            .arg("--")
            .args(if subset { self.subset } else { self.only.as_slice() })
            .args(self.skip.into_iter().flat_map(|skip| ["--skip", skip]))
            .env("MIRIFLAGS", format!("{} -Zmiri-seed={seed}", self.flags))
    }
}

pub fn is_installed(sh: &Shell) -> bool {
    succeeds(nightly(sh, "cargo").args(["miri", "--version"]))
}

pub fn run(sh: &Shell, Args { seeds, subset }: Args) -> Result<String> {
    ensure!(is_installed(sh), "Miri is not installed; {INSTALL}");
    let mut passed = 0;
    for seed in 0..seeds {
        for pass in &PASSES {
            eprintln!("seed {seed}, with {}", pass.flags);
            passed += run_tests(pass.command(sh, seed, subset))?;
        }
    }
    let rest = if subset { "; the rest are skipped" } else { "" };
    Ok(format!("{passed} test runs over seeds 0..{seeds}{rest}"))
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// The `MIRIFLAGS` of each command that would run the test at `path` in `package`.
    fn runs(package: &str, path: &str, subset: bool) -> Vec<String> {
        let (sh, mut runs) = (Shell::new().unwrap(), Vec::new());
        for command in PASSES.iter().map(|pass| Command::from(pass.command(&sh, 3, subset))) {
            let args: Vec<_> = command.get_args().map(|arg| arg.to_str().unwrap()).collect();
            let [cargo, filters] = args.split(|&arg| arg == "--").collect::<Vec<_>>()[..] else {
                panic!("{args:?}");
            };
            assert_eq!(cargo[..5], ["run", "nightly", "cargo", "miri", "test"]);
            let (wanted, skip) = match filters {
                [wanted @ .., "--skip", skip] => (wanted, Some(skip)),
                wanted => (wanted, None),
            };
            if cargo.contains(&&*format!("-pringway-{package}"))
                && (wanted.is_empty() || wanted.iter().any(|filter| path.contains(filter)))
                && !skip.is_some_and(|skip| path.contains(skip))
            {
                let flags = command.get_envs().find(|(name, _)| *name == "MIRIFLAGS");
                runs.push(flags.unwrap().1.unwrap().to_str().unwrap().to_owned());
            }
        }
        runs
    }

    #[test]
    fn every_test_runs_once_and_only_epochs_go_without_leak_checks() {
        for package in TESTED {
            for path in ["heap::a", "msqueue::a", "epoch_list::a"] {
                let [flags] = &runs(package, path, false)[..] else { panic!("{package} {path}") };
                let is_epoch = package == "msqueue" && path.contains("epoch");
                let is_list = package == "msqueue" || is_channel(package);
                assert_eq!(flags.contains("-Zmiri-ignore-leaks"), is_epoch, "{package} {path}");
                assert_eq!(flags.contains("strict-provenance"), !is_list, "{package} {path}");
                assert!(flags.ends_with(" -Zmiri-seed=3"));
            }
        }
    }

    #[test]
    fn the_subset_runs_a_test_as_the_whole_does_or_not_at_all() {
        for pass in &PASSES {
            for package in TESTED.into_iter().filter(|name| (pass.has_crate)(name)) {
                for path in pass.subset {
                    assert_eq!(runs(package, path, true), runs(package, path, false), "{path}");
                }
                assert_eq!(runs(package, "heap::a", true), [""; 0]);
            }
        }
    }
}
