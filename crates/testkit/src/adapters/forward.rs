//! The parts that adapters are put together from.

use std::iter::repeat_n;

use crate::{Consumer, Ends, Producer, Shape};

/// A queue's own handle. The wrapper keeps its methods apart from the traits' of the same name.
#[derive(Clone)]
pub(super) struct End<H>(pub(super) H);

/// The only end of its side.
pub(super) fn sole<H>(handle: H, count: usize) -> impl Iterator<Item = H> {
    assert_eq!(count, 1, "this side of the queue has a single end");
    std::iter::once(handle)
}

/// Boxes the handles of both sides.
pub(super) fn ends<'q, T, P: 'q, C: 'q>(
    producers: impl Iterator<Item = P>,
    consumers: impl Iterator<Item = C>,
) -> Ends<'q, T>
where
    End<P>: Producer<T>,
    End<C>: Consumer<T>,
{
    Ends {
        producers: producers.map(|handle| Box::new(End(handle)) as _).collect(),
        consumers: consumers.map(|handle| Box::new(End(handle)) as _).collect(),
    }
}

/// The ends of a queue whose calls all take `&self`.
pub(super) fn shared<'q, T, Q>(queue: &'q Q, shape: Shape) -> Ends<'q, T>
where
    End<&'q Q>: Producer<T> + Consumer<T>,
{
    ends(repeat_n(queue, shape.producers), repeat_n(queue, shape.consumers))
}

/// Declares a subject from its facts and the body of [`Subject::lend`](crate::Subject::lend).
macro_rules! subject {
    ($(#[$doc:meta])* $name:ident: $facts:expr, |$shape:ident, $test:ident| $body:expr) => {
        $(#[$doc])*
        pub struct $name;

        impl $crate::Subject for $name {
            const FACTS: $crate::Facts = $facts;

            fn lend<T: Send>($shape: $crate::Shape, $test: &mut dyn FnMut($crate::Ends<'_, T>)) {
                $body
            }
        }
    };
}

/// Calls `$with::<T, N>`, where `N` is the shape's capacity.
macro_rules! with_const_capacity {
    ($with:ident($shape:ident, $test:ident)) => {
        with_const_capacity!($with($shape, $test): 0 1 2 3 4 5)
    };
    ($with:ident($shape:ident, $test:ident): $($index:literal)*) => {
        match $crate::CAPACITIES.iter().position(|&capacity| capacity == $shape.capacity) {
            $(Some($index) => $with::<T, { $crate::CAPACITIES[$index] }>($shape, $test),)*
            _ => panic!("no static queue of capacity {} is compiled in", $shape.capacity),
        }
    };
}

/// Writes trait methods that call the handle's method of the same name.
macro_rules! forward {
    (push) => {
        fn push(&mut self, item: T) -> Result<(), T> {
            self.0.push(item)
        }
    };
    (unbounded_push) => {
        fn push(&mut self, item: T) -> Result<(), T> {
            self.0.push(item);
            Ok(())
        }
    };
    (try_push) => {
        fn try_push(&mut self, item: T) -> Result<(), T> {
            self.0.try_push(item)
        }
    };
    (force_push) => {
        fn force_push(&mut self, item: T) -> Result<Option<T>, T> {
            Ok(self.0.force_push(item))
        }
    };
    (push_batch) => {
        fn push_batch(&mut self, items: &mut std::collections::VecDeque<T>) -> usize {
            self.0.push_batch(items)
        }
    };
    (push_slice) => {
        fn push_slice(&mut self, items: &[T]) -> usize where T: Copy {
            self.0.push_slice(items)
        }
    };
    (whole_batches) => {
        fn push_batch_all(&mut self, items: &mut std::collections::VecDeque<T>) -> bool {
            self.0.push_batch_all(items)
        }

        fn push_slice_all(&mut self, items: &[T]) -> bool where T: Copy {
            self.0.push_slice_all(items)
        }
    };
    (pop) => {
        fn pop(&mut self) -> Option<T> {
            self.0.pop()
        }
    };
    (try_pop) => {
        fn try_pop(&mut self) -> Option<T> {
            self.0.try_pop()
        }
    };
    (pop_batch) => {
        fn pop_batch(&mut self, items: &mut Vec<T>, max: usize) -> usize {
            self.0.pop_batch(items, max)
        }
    };
    (pop_slice) => {
        fn pop_slice(&mut self, items: &mut [T]) -> usize where T: Copy {
            self.0.pop_slice(items)
        }
    };
    (bounded_gauges) => {
        forward!(gauges: len, is_empty, is_full, capacity);
    };
    (unbounded_gauges) => {
        forward!(gauges: len, is_empty);
    };
    (gauges: $($gauge:ident),+) => {
        fn gauges(&self) -> $crate::Gauges {
            let mut gauges = $crate::Gauges::default();
            $(gauges.$gauge = self.0.$gauge().into();)+
            gauges
        }
    };
    ($first:ident, $($rest:ident),+) => {
        forward!($first);
        $(forward!($rest);)+
    };
}

pub(super) use {forward, subject, with_const_capacity};
