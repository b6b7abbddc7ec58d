//! `ringway-any-channel` under crossbeam-channel's name. This entry in a workspace's root manifest,
//! and `cargo update crossbeam-channel`, move every crate in its dependency tree:
//!
//! ```toml
//! [patch.crates-io]
//! crossbeam-channel = { path = "../ringway/crates/any-channel/patch" }
//! ```

pub use ringway_any_channel::*;
