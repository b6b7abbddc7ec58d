//! Ringway's ring-core crate.
