//! Ringway's mpsc crate.
