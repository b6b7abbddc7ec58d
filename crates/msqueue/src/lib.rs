//! Ringway's msqueue crate.
