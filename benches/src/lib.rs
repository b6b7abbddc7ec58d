//! Every queue in the benchmark, adapted to the harness.
//!
//! To add a contender, declare it here with `contender!` and name it in a `lineup!` of the
//! `compare` program.

#[cfg(feature = "any")]
pub mod any;
#[cfg(any(feature = "ringway-channels", feature = "any"))]
mod channel;
#[cfg(feature = "peers")]
pub mod peers;
pub mod ringway;
#[cfg(feature = "ringway-tasks")]
pub mod tasks;
