//! Macros that give each queue crate its own documented handle types.
//!
//! Each takes `one` or `many`, for how many handles the side may have, and a
//! constructor call for its examples.

mod receiver;
mod sender;

/// Writes what senders and receivers have alike.
#[doc(hidden)]
#[macro_export]
macro_rules! handle {
    (one $handle:ident, $others:literal) => {
        impl<T> $handle<T> {
            /// The number of queued items: a snapshot. **Lock-free.**
            #[must_use]
            pub fn len(&self) -> usize {
                self.0.end().len()
            }

            /// Whether no items are queued: a snapshot. **Lock-free.**
            #[must_use]
            pub fn is_empty(&self) -> bool {
                self.0.end().is_empty()
            }

            /// Whether the channel is bounded and has no room: a snapshot. **Lock-free.**
            #[must_use]
            pub fn is_full(&self) -> bool {
                self.capacity().is_some_and(|capacity| self.len() == capacity)
            }

            /// The number of items that fit, or `None` if the channel is unbounded. **Wait-free.**
            #[must_use]
            pub fn capacity(&self) -> Option<usize> {
                self.0.end().capacity()
            }

            #[doc = concat!("Whether every ", $others, " has been dropped. **Wait-free.**")]
            ///
            /// Items may remain after the senders have gone, so receive until that fails.
            #[must_use]
            pub fn is_disconnected(&self) -> bool {
                self.0.is_disconnected()
            }

            /// Chooses how this handle's blocking calls wait. Its clones start with the same choice.
            pub fn set_wait_strategy(&mut self, strategy: WaitStrategy) {
                self.0.set_wait_strategy(strategy);
            }
        }

        impl<T> ::core::fmt::Debug for $handle<T> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct(stringify!($handle))
                    .field("len", &self.len())
                    .field("capacity", &self.capacity())
                    .finish_non_exhaustive()
            }
        }
    };
    (many $handle:ident, $others:literal) => {
        $crate::handle!(one $handle, $others);

        impl<T> $handle<T> {
            /// Whether the two handles belong to the same channel. **Wait-free.**
            #[must_use]
            pub fn same_channel(&self, other: &Self) -> bool {
                self.0.same_channel(&other.0)
            }
        }

        impl<T> Clone for $handle<T> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }
    };
}

/// Writes an async call. A single end is not `Sync`, so only an exclusive borrow of it makes a future
/// that is `Send`.
#[doc(hidden)]
#[macro_export]
macro_rules! async_call {
    (one $($call:tt)*) => {
        $crate::async_call!(@ [mut] "Do not leak one that is pending." $($call)*);
    };
    (many $($call:tt)*) => {
        $crate::async_call!(@ [] "Poll a pending one again, or drop it." $($call)*);
    };
    (
        @ [$($mut:tt)?] $advice:literal
        $(#[$doc:meta])* fn $name:ident($($arg:ident: $ty:ty)?) -> $out:ty = $generic:path
    ) => {
        $(#[$doc])*
        ///
        /// The future is `Send` if the items are. While it is pending it may be given the only wake.
        #[doc = $advice]
        ///
        /// # Panics
        ///
        /// If the future is polled after it has completed.
        #[inline]
        pub fn $name(&$($mut)? self $(, $arg: $ty)?) -> impl Future<Output = $out> {
            $generic(&$($mut)? self.0 $(, $arg)?)
        }
    };
}

/// Says in a handle's documentation how it can be shared.
#[doc(hidden)]
#[macro_export]
macro_rules! sharing {
    (one) => {
        "There is only one. It can move to another thread, and is neither `Clone` nor `Sync`."
    };
    (many) => {
        "Clone it, or share it by reference."
    };
}
