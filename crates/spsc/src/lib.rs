//! Ringway's spsc crate.
