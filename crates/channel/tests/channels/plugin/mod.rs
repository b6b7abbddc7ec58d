//! Sleeping in a library that a C program loads, unloads, and calls while its threads exit.
//!
//! Both are built without the test's own flags: a sanitizer ends its work on a thread in the last
//! round of key destructors.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use ringway_testkit::watchdog_for;

const CHANNELS: [&str; 6] = ["spsc", "bounded_mpsc", "unbounded_mpsc", "mpmc", "msqueue", "any"];

/// The folder that holds the host and the library.
static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let sources = package.join("tests/channels/plugin");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("channel-plugin");
    let mut manifest = format!(
        "[workspace]\n\
         [package]\nname = 'plugin'\nedition = '2024'\n\
         [lib]\ncrate-type = ['cdylib']\npath = {:?}\n\
         [profile.dev]\ndebug = false\nincremental = false\n\
         [dependencies]\n",
        sources.join("library.rs"),
    );
    for queue in ["spsc", "mpsc", "mpmc", "msqueue"] {
        let path = package.with_file_name(queue);
        manifest += &format!("ringway-{queue} = {{ path = {path:?}, features = ['channel'] }}\n");
    }
    let any = package.with_file_name("any-channel");
    manifest += &format!("ringway-any-channel = {{ path = {any:?} }}\n");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(package.join("../../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    run(Command::new(env!("CARGO"))
        .args(["build", "--offline", "--target-dir", "target"])
        .env("CARGO_ENCODED_RUSTFLAGS", "")
        .env_remove("CARGO_PROFILE_DEV_LTO")
        .env_remove("CARGO_BUILD_TARGET")
        .current_dir(&folder));
    run(Command::new("cc")
        .arg(sources.join("host.c"))
        .args(["-o", "host", "-pthread", "-ldl"])
        .current_dir(&folder));
    folder
});

#[track_caller]
fn run(command: &mut Command) {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {}\n{errors}", output.status);
}

fn host(scene: &str) {
    // The limit allows for the build.
    watchdog_for(Duration::from_secs(600), || {
        for channel in CHANNELS {
            let library = BUILT.join("target/debug/libplugin.so");
            run(Command::new(BUILT.join("host")).arg(library).args([channel, scene]));
        }
    });
}

#[test]
fn a_thread_that_has_slept_in_a_library_unloads_it_and_exits() {
    host("unload");
}

#[test]
fn a_thread_first_sleeps_in_the_last_round_of_key_destructors() {
    host("last-round");
}

#[test]
fn a_thread_sleeps_before_and_in_every_round_of_key_destructors() {
    host("every-round");
}
