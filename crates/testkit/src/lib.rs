//! Ringway's testkit crate.
