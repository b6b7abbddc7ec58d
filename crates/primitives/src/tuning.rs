//! Switches that let the benchmark measure one optimisation by building without it.
//!
//! All are on unless the build sets `--cfg ringway_without="..."`. `padding` is the fourth name; it
//! acts on the layout of [`CachePadded`](crate::CachePadded).

/// Whether an SPSC end remembers how far it may go without reading the other end's index.
pub const CACHED_INDICES: bool = !cfg!(ringway_without = "cached_indices");

/// Whether the queues ask for cache lines before they need them.
pub const PREFETCH: bool = !cfg!(ringway_without = "prefetch");

/// Whether a side that has caught up with the other lets it get ahead. See [`Pacer`](crate::Pacer).
pub const PACING: bool = !cfg!(ringway_without = "pacing");
