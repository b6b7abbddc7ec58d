//! Telling the compiler how to lay code out.

/// Marks the branch that calls it as the one to move out of line.
///
/// A call that jumps nowhere is quicker to fetch, and leaves the processor more history by which to
/// predict the end of a burst.
#[cold]
#[inline(always)]
pub fn cold_path() {}
