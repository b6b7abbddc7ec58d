//! Where the workspace is, and which crates it has. A crate goes by the name of its folder.

use std::path::Path;

/// The crates that users depend on.
pub const QUEUES: [&str; 4] = ["spsc", "mpsc", "mpmc", "msqueue"];

/// The crates that stand above the queues, each with another library's API.
pub const LAYERS: [&str; 2] = ["any-channel", "tokio-mpsc"];

/// Those, and the crates they are built from.
pub const PUBLISHED: [&str; 9] = [
    "primitives",
    "ring-core",
    "channel",
    "spsc",
    "mpsc",
    "mpmc",
    "msqueue",
    "any-channel",
    "tokio-mpsc",
];

/// The crates whose tests exercise the queues.
pub const TESTED: [&str; 10] = [
    "primitives",
    "ring-core",
    "channel",
    "spsc",
    "mpsc",
    "mpmc",
    "msqueue",
    "any-channel",
    "tokio-mpsc",
    "testkit",
];

/// The crates that have a `loom` test target.
pub const MODELLED: [&str; 7] =
    ["spsc", "mpsc", "mpmc", "msqueue", "channel", "any-channel", "tokio-mpsc"];

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// The arguments that make cargo select `crates`.
pub fn select(crates: &[&str]) -> Vec<String> {
    crates.iter().map(|name| format!("-pringway-{name}")).collect()
}
