//! Memory on the heap: an array, and in the same allocation whatever uses it.
//!
//! ```text
//!  [ slack ][ header H ... ][ E ][ E ][ E ] ...       both parts start on a cache line
//! ```

mod heap;
mod plot;
mod shared;

pub use heap::Heap;
pub use plot::{AllocError, Plot, demolish};
pub use shared::{Counted, Shared};
