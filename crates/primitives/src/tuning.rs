//! Switches that build without one optimisation.
//!
//! All are on unless the build sets `--cfg ringway_without="..."`. `pauses` is for real-time users.
//! The others let the benchmark measure what each is worth; `padding`, which is not listed here,
//! acts on the layout of [`CachePadded`](crate::CachePadded).

/// Whether an SPSC end remembers how far it may go without reading the other end's index.
pub const CACHED_INDICES: bool = !cfg!(ringway_without = "cached_indices");

/// Whether the queues ask for cache lines before they need them.
pub const PREFETCH: bool = !cfg!(ringway_without = "prefetch");

/// Whether a call ever pauses when it could go on. See [`pause`](crate::pause).
pub const PAUSES: bool = !cfg!(ringway_without = "pauses");

/// Whether a side that has caught up with the other lets it get ahead.
pub const PACING: bool = PAUSES && !cfg!(ringway_without = "pacing");

/// Whether the loser of a race lets the winner make a run of calls.
pub const STEPPING_ASIDE: bool = PAUSES && !cfg!(ringway_without = "stepping_aside");

/// Whether a channel's call spins before it waits, where that has been paying.
pub const SPINNING: bool = PAUSES && !cfg!(ringway_without = "spinning");

/// Whether the atomics are loom's or the step hook's.
pub const IS_TEST_BUILD: bool = cfg!(any(loom, ringway_steps));
