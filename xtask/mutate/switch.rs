//! The run-time switch that `cargo xtask mutate` adds to its scratch copy of the primitives crate.
//!
//! It uses std's own atomics, which loom does not see, so it adds no ordering to a model.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static MUTANT: LazyLock<Option<usize>> =
    LazyLock::new(|| std::env::var("RINGWAY_MUTANT").ok()?.parse().ok());

static REACHED: [AtomicBool; 1 << 14] = [const { AtomicBool::new(false) }; 1 << 14];

/// Whether `site` is the one to mutate. The first call for each site says that it was reached.
pub fn is_on(site: usize) -> bool {
    if !REACHED[site].load(Relaxed) {
        REACHED[site].store(true, Relaxed);
        std::eprintln!("\nreached site {site}");
    }
    *MUTANT == Some(site)
}
