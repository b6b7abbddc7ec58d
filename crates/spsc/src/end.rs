//! What the producer and the consumer have in common.

/// Writes the constructor, the common queries, `Debug` and `Drop` of an end that has `len`.
macro_rules! end {
    ($end:ident, $cursor:ident) => {
        impl<T, S> $end<T, S> {
            pub(crate) fn new(cursor: $cursor<T>) -> Self {
                Self { cursor, _storage: core::marker::PhantomData }
            }

            /// Whether the queue holds no items.
            #[must_use]
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// Whether the queue has no room.
            #[must_use]
            #[inline]
            pub fn is_full(&self) -> bool {
                self.len() == self.capacity()
            }

            /// The number of items that fit.
            #[must_use]
            #[inline]
            pub fn capacity(&self) -> usize {
                self.cursor.capacity()
            }

            /// Whether the other end has been dropped. If so, all that it did is visible.
            ///
            /// A consumer asks this first and then pops what is left: the other way round, it could
            /// miss a last item.
            #[must_use]
            pub fn is_abandoned(&self) -> bool {
                self.cursor.is_abandoned()
            }
        }

        impl<T, S> core::fmt::Debug for $end<T, S> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($end))
                    .field("len", &self.len())
                    .field("capacity", &self.capacity())
                    .finish_non_exhaustive()
            }
        }

        // Implemented here, not on the cursor, so that the compiler keeps the borrow in `S` alive
        // until the end is dropped.
        impl<T, S> Drop for $end<T, S> {
            #[inline]
            fn drop(&mut self) {
                self.cursor.abandon();
            }
        }
    };
}

pub(crate) use end;
