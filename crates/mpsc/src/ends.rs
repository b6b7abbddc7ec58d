//! Shared ownership of a queue by many producers and one consumer.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};

use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{Arc, AtomicBool, AtomicUsize};

struct Shared<Q> {
    queue: Q,
    producers: AtomicUsize,
    has_consumer: AtomicBool,
}

/// A producer's share in a queue.
pub(crate) struct ProducerEnd<Q>(Arc<Shared<Q>>);

/// The consumer's share in a queue. There is only one, so `&mut` to it is the right to pop.
///
/// `peek` lends items out, so it is `Sync` only if they are.
pub(crate) struct ConsumerEnd<Q, T>(Arc<Shared<Q>>, PhantomData<Box<T>>);

// The consumer moves whole items out, so a panic leaves none of them half changed.
impl<Q: RefUnwindSafe, T> UnwindSafe for ConsumerEnd<Q, T> {}

pub(crate) fn pair<Q, T>(queue: Q) -> (ProducerEnd<Q>, ConsumerEnd<Q, T>) {
    let (producers, has_consumer) = (AtomicUsize::new(1), AtomicBool::new(true));
    let shared = Arc::new(Shared { queue, producers, has_consumer });
    (ProducerEnd(shared.clone()), ConsumerEnd(shared, PhantomData))
}

impl<Q> ProducerEnd<Q> {
    pub(crate) fn is_abandoned(&self) -> bool {
        // Acquire: pairs with the consumer's drop.
        !self.0.has_consumer.load(Acquire)
    }
}

impl<Q, T> ConsumerEnd<Q, T> {
    pub(crate) fn is_abandoned(&self) -> bool {
        // Acquire: pairs with each producer's drop, so their last items are visible.
        self.0.producers.load(Acquire) == 0
    }
}

impl<Q> Clone for ProducerEnd<Q> {
    fn clone(&self) -> Self {
        // The `Arc` aborts before this count could overflow.
        let shared = self.0.clone();
        shared.producers.fetch_add(1, Relaxed);
        Self(shared)
    }
}

impl<Q> Drop for ProducerEnd<Q> {
    fn drop(&mut self) {
        // Release: pairs with the consumer's `is_abandoned`.
        self.0.producers.fetch_sub(1, Release);
    }
}

impl<Q, T> Drop for ConsumerEnd<Q, T> {
    fn drop(&mut self) {
        // Release: pairs with the producers' `is_abandoned`.
        self.0.has_consumer.store(false, Release);
    }
}

impl<Q> Deref for ProducerEnd<Q> {
    type Target = Q;

    #[inline]
    fn deref(&self) -> &Q {
        &self.0.queue
    }
}

impl<Q, T> Deref for ConsumerEnd<Q, T> {
    type Target = Q;

    #[inline]
    fn deref(&self) -> &Q {
        &self.0.queue
    }
}

/// Writes what every module's `Producer` and `Consumer` have alike, and puts each query given on
/// both. `Debug` shows those queries.
macro_rules! ends {
    ($($(#[$doc:meta])* fn $query:ident -> $answer:ty;)*) => {
        impl<T> Producer<T> {
            /// Whether the consumer has been dropped. Pushes still succeed, and their items are
            /// dropped with the last producer. **Wait-free.**
            #[must_use]
            pub fn is_abandoned(&self) -> bool {
                self.0.is_abandoned()
            }
        }

        impl<T> Consumer<T> {
            /// Whether every producer has been dropped. If so, all that they did is visible: ask
            /// this first, then pop what is left. **Wait-free.**
            #[must_use]
            pub fn is_abandoned(&self) -> bool {
                self.0.is_abandoned()
            }
        }

        impl<T> Clone for Producer<T> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        ends!(@each Producer $($(#[$doc])* fn $query -> $answer;)*);
        ends!(@each Consumer $($(#[$doc])* fn $query -> $answer;)*);
    };
    (@each $end:ident $($(#[$doc:meta])* fn $query:ident -> $answer:ty;)*) => {
        impl<T> $end<T> {
            $(
                $(#[$doc])*
                #[must_use]
                #[inline]
                pub fn $query(&self) -> $answer {
                    self.0.$query()
                }
            )*
        }

        impl<T> core::fmt::Debug for $end<T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($end))
                    $(.field(stringify!($query), &self.$query()))*
                    .finish_non_exhaustive()
            }
        }
    };
}

pub(crate) use ends;
