//! Memory on the heap: an array, and in the same allocation whatever uses it.
//!
//! ```text
//!  [ slack ][ header H ... ][ E ][ E ][ E ] ...       both parts start on a cache line
//! ```

mod heap;
mod raw;
mod shared;

pub use heap::Heap;
pub use raw::{AllocError, RawAllocation, destroy};
pub use shared::{Counted, Shared};
