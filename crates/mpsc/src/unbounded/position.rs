//! A position counts items, and leaves its two lowest bits for flags.
//!
//! ```text
//!  [ count ....................... | GENERATION | CLOSED ]
//! ```

use ringway_primitives::seq::{self, Seq};

/// What one item adds.
pub(super) const STEP: Seq = 4;
/// Set in the tail of a list that is closed.
pub(super) const CLOSED: Seq = 1;
/// Flips in the tail when the consumer truncates a block. A block serves claims of one generation.
pub(super) const GENERATION: Seq = 2;
pub(super) const FLAGS: Seq = CLOSED | GENERATION;

pub(super) const ORIGIN: Seq = seq::origin(3 * STEP);
