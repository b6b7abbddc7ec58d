//! How large the blocks of an unbounded queue are.
//!
//! ```text
//!  first --each block--> small --each block, while a backlog lasts--> largest
//!                          ^---------------- the queue is drained --------'
//! ```
//!
//! Sizes are in bytes, so that they suit the caches and the allocator whatever the item. A large block
//! spreads the cost of changing blocks over a stream. A small one is all that an idle queue keeps.

use core::marker::PhantomData;

/// The lengths of blocks whose slots are `E`s. Loom and Miri get tiny ones, to cross many ends.
pub struct Growth<E>(PhantomData<E>);

impl<E> Growth<E> {
    const IS_TINY: bool = cfg!(any(loom, miri));

    /// The length of a queue's first block.
    pub const FIRST: usize = if Self::IS_TINY { 2 } else { Self::fit(128) };

    /// The most that a drained queue keeps. Large items get a few dozen slots all the same, so that
    /// a short burst does not make the queue grow and shrink.
    pub const SMALL: usize = match Self::fit(1024) {
        _ if Self::IS_TINY => 2,
        32.. => Self::fit(1024),
        _ if Self::LARGEST < 32 => Self::LARGEST,
        _ => 32,
    };

    /// The most that a block has.
    pub const LARGEST: usize = if Self::IS_TINY { 4 } else { Self::fit(16 * 1024) };

    /// The length of the block that follows one of `len`. `backlog` counts the items that are queued,
    /// which may cost a trip to another core.
    pub fn next(len: usize, backlog: impl FnOnce() -> usize) -> usize {
        let enough = if Self::IS_TINY { len } else { len / 2 };
        match len {
            _ if len < Self::SMALL => Self::SMALL.min(len * 4),
            _ if len < Self::LARGEST && backlog() >= enough => Self::LARGEST.min(len * 4),
            _ => len,
        }
    }

    const fn fit(bytes: usize) -> usize {
        match bytes / size_of::<E>() {
            0 | 1 => 2,
            slots => slots,
        }
    }
}
