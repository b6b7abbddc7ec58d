//! Where the workspace is, and which crates it has. A crate goes by the name of its folder.

use std::path::Path;

/// The crates that users depend on.
pub const QUEUES: [&str; 4] = ["spsc", "mpsc", "mpmc", "msqueue"];

/// The crate that users depend on for one channel of any kind. It alone stands above the queues.
pub const ANY_CHANNEL: &str = "any-channel";

/// Those, and the crates they are built from.
pub const PUBLISHED: [&str; 8] =
    ["primitives", "ring-core", "channel", "spsc", "mpsc", "mpmc", "msqueue", ANY_CHANNEL];

/// The crates whose tests exercise the queues.
pub const TESTED: [&str; 9] = [
    "primitives",
    "ring-core",
    "channel",
    "spsc",
    "mpsc",
    "mpmc",
    "msqueue",
    ANY_CHANNEL,
    "testkit",
];

/// The crates that have a `loom` test target.
pub const MODELLED: [&str; 6] = ["spsc", "mpsc", "mpmc", "msqueue", "channel", ANY_CHANNEL];

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// The arguments that make cargo select `crates`.
pub fn select(crates: &[&str]) -> Vec<String> {
    crates.iter().map(|name| format!("-pringway-{name}")).collect()
}
