//! A queue with one node an item, made by [`linked`](crate::linked()).
//!
//! It is the [`intrusive`](crate::intrusive) queue with the nodes supplied. A push is one allocation and one swap.
//! [`unbounded`](mod@crate::unbounded) is several times faster; this one suits many queues that are
//! mostly empty, such as actors' mailboxes.

pub(crate) use self::kind::Nodes;
use crate::ends;

/// An end that adds items. Clone it, or share it by reference.
///
/// ```
/// let (producer, consumer) = ringway_mpsc::linked();
/// let other = producer.clone();
/// std::thread::spawn(move || other.push(1)).join().unwrap();
/// assert_eq!(consumer.peek(), Some(&1));
/// ```
pub type Producer<T> = ends::Producer<Nodes<T>>;

/// The one end that removes items.
///
/// ```
/// let (producer, mut consumer) = ringway_mpsc::linked();
/// producer.push_batch(&mut ['a', 'b'].into());
/// assert_eq!([consumer.pop(), consumer.pop(), consumer.pop()], [Some('a'), Some('b'), None]);
/// ```
pub type Consumer<T> = ends::Consumer<Nodes<T>>;

mod kind {
    use alloc::boxed::Box;
    use alloc::collections::VecDeque;
    use alloc::vec::Vec;
    use core::fmt;

    use ringway_primitives::pause::Budget;

    use crate::intrusive::{self, Link};
    use crate::kinds::{Grows, Queue};

    /// The queue behind the two ends.
    pub struct Nodes<T>(intrusive::Queue<Box<Node<T>>>);

    struct Node<T> {
        link: Link,
        value: T,
    }

    crate::impl_linked!([T] Node<T>, link);

    impl<T> Node<T> {
        #[inline]
        fn new(value: T) -> Box<Self> {
            Box::new(Self { link: Link::new(), value })
        }
    }

    impl<T> Nodes<T> {
        pub(crate) fn new() -> Self {
            Self(intrusive::Queue::new())
        }
    }

    impl<T> Queue for Nodes<T> {
        type Item = T;

        #[inline]
        unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
            // SAFETY: the caller's promise.
            Some(unsafe { self.0.try_pop(budget) }?.value)
        }

        unsafe fn try_pop_batch(
            &self,
            items: &mut Vec<T>,
            max: usize,
            mut budget: Budget,
        ) -> usize {
            let before = items.len();
            // SAFETY: the caller's promise.
            let pop = |_| unsafe { self.try_pop(core::mem::replace(&mut budget, Budget::SPENT)) };
            items.extend((0..max).map_while(pop));
            items.len() - before
        }

        #[inline]
        unsafe fn try_peek(&self) -> Option<&T> {
            // SAFETY: the caller's promise.
            unsafe { self.0.try_peek() }.map(|node| &node.value)
        }

        #[inline]
        fn is_empty(&self) -> bool {
            self.0.is_empty()
        }

        fn describe(&self, end: &mut fmt::DebugStruct<'_, '_>) -> fmt::Result {
            end.field("is_empty", &self.is_empty()).finish_non_exhaustive()
        }
    }

    impl<T> Grows for Nodes<T> {
        #[inline]
        fn push(&self, value: T) {
            self.0.push_all(core::iter::once(Node::new(value)));
        }

        fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
            let count = items.len();
            self.0.push_all(items.drain(..).map(Node::new));
            count
        }
    }
}
