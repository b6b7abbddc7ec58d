//! Ringway's channel crate.
