//! How often an optimised build copies a large item on its way through a channel.
//!
//! The tests are not optimised, so this builds a program that is, without their flags.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use ringway_testkit::watchdog_for;

/// What the same program prints with crossbeam-channel 0.5.
const MOST: [(&str, usize); 4] = [
    ("bounded blocking", 4),
    ("bounded trying", 3),
    ("unbounded blocking", 5),
    ("unbounded trying", 4),
];

#[track_caller]
fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_large_item_is_copied_no_more_often_than_by_crossbeam() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("any-channel-copies");
    let manifest = format!(
        "[workspace]\n\
         [package]\nname = 'probe'\nedition = '2024'\n\
         [[bin]]\nname = 'probe'\npath = {:?}\n\
         [dependencies]\nringway-any-channel = {{ path = {package:?} }}\n",
        package.join("tests/channel/copies/probe.rs"),
    );
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(package.join("../../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    // The limit allows for the build.
    let report = watchdog_for(Duration::from_secs(600), || {
        output(
            Command::new(env!("CARGO"))
                .args(["rustc", "--release", "--offline", "--target-dir", "target"])
                .args(["--", "-Clink-arg=-Wl,--wrap=memcpy"])
                .env("CARGO_ENCODED_RUSTFLAGS", "")
                .env_remove("CARGO_BUILD_TARGET")
                .current_dir(&folder),
        );
        output(&mut Command::new(folder.join("target/release/probe")))
    });
    for (calls, most) in MOST {
        let copies = report.lines().find_map(|line| line.strip_prefix(calls)?.strip_prefix(": "));
        // Fewer than one copy in and one out would mean that they are not being counted.
        assert!((2..=most).contains(&copies.unwrap().parse().unwrap()), "{report}");
    }
}
