//! Ringway's mpmc crate.
