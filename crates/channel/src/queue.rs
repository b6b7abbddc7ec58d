//! What a channel needs from a queue.
//!
//! The methods take `&self`, as a channel's calls do. A single end sits in a `RefCell`, which also
//! keeps its handle from being `Sync`.

use std::collections::VecDeque;

use ringway_primitives::Patience;

/// Either end of a queue.
pub trait End {
    /// What is queued.
    type Item;

    /// The number of items.
    fn len(&self) -> usize;

    /// Whether there are none.
    fn is_empty(&self) -> bool;

    /// How many fit, if there is a limit.
    fn capacity(&self) -> Option<usize> {
        None
    }
}

/// Implements [`End`] for a type that is generic over `T`, given the way from it to its queue.
#[macro_export]
macro_rules! end {
    ($type:ty, |$end:ident| $queue:expr, bounded) => {
        $crate::end!($type, |$end| $queue, {
            fn capacity(&self) -> Option<usize> {
                let $end = self;
                Some($queue.capacity())
            }
        });
    };
    ($type:ty, |$end:ident| $queue:expr $(, { $capacity:item })?) => {
        impl<T> $crate::End for $type {
            type Item = T;

            fn len(&self) -> usize {
                let $end = self;
                $queue.len()
            }

            fn is_empty(&self) -> bool {
                let $end = self;
                $queue.is_empty()
            }

            $($capacity)?
        }
    };
}

/// The end of a queue that takes items in.
///
/// A push asks `is_open` after it has found room and before it takes it, and adds nothing on a no.
/// The last receiver closes the channel and then empties it, so no send succeeds on room made that
/// way.
pub trait Inlet: End {
    /// Whether every push makes a `SeqCst` write after which no `pop` can say empty. If so, the
    /// channel needs no fence before it checks for sleeping receivers.
    const WRITES_SEQ_CST: bool;

    /// Adds an item, unless the queue is full or closed.
    fn push(
        &self,
        value: Self::Item,
        patience: Patience,
        is_open: impl Fn() -> bool,
    ) -> Result<(), Self::Item>;

    /// Moves items in, and returns how many: 0 only if there are none, or the queue is full or closed.
    fn push_batch(&self, items: &mut VecDeque<Self::Item>, is_open: impl Fn() -> bool) -> usize;
}

/// Implements [`Inlet`] for a wrapper of an unbounded queue whose pushes make a `SeqCst` write.
#[macro_export]
macro_rules! unbounded_inlet {
    ($type:ty) => {
        impl<T> $crate::Inlet for $type {
            const WRITES_SEQ_CST: bool = true;

            #[inline(always)]
            fn push(
                &self,
                value: T,
                _: $crate::Patience,
                is_open: impl Fn() -> bool,
            ) -> Result<(), T> {
                if !is_open() {
                    return Err(value);
                }
                self.0.push(value);
                Ok(())
            }

            fn push_batch(
                &self,
                items: &mut ::std::collections::VecDeque<T>,
                is_open: impl Fn() -> bool,
            ) -> usize {
                if is_open() { self.0.push_batch(items) } else { 0 }
            }
        }
    };
}

/// The end of a queue that gives items out.
pub trait Outlet: End {
    /// Whether the queue can be full, so that senders may sleep.
    const BOUNDED: bool;

    /// Whether every pop makes a `SeqCst` write after which no `push` can say full. If so, the
    /// channel needs no fence before it checks for sleeping senders.
    const WRITES_SEQ_CST: bool;

    /// Removes the oldest item, unless the queue is empty.
    fn pop(&self, patience: Patience) -> Option<Self::Item>;

    /// Appends up to `max` items, and returns how many: 0 only if `max` is or the queue is empty.
    fn pop_batch(&self, items: &mut Vec<Self::Item>, max: usize) -> usize;
}
