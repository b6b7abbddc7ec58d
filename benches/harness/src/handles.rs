//! The handles at one end of a queue.

use std::{iter, vec};

/// A handle for each producer and for each consumer.
pub type Ends<Tx, Rx> = (Handles<Tx>, Handles<Rx>);

/// One handle or more. One alone allocates nothing, so a queue can be timed and weighed as it is made.
pub struct Handles<H> {
    first: H,
    others: Vec<H>,
}

impl<H> Handles<H> {
    #[inline(always)]
    pub(crate) fn one(first: H) -> Self {
        Self { first, others: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn cloned(first: H, count: usize) -> Self
    where
        H: Clone,
    {
        let others = if count > 1 { vec![first.clone(); count - 1] } else { Vec::new() };
        Self { first, others }
    }

    pub(crate) fn each(mut handles: Vec<H>) -> Self {
        Self { first: handles.remove(0), others: handles }
    }

    /// Keeps one handle, and drops the others.
    #[inline(always)]
    pub fn into_first(self) -> H {
        self.first
    }
}

impl<H> IntoIterator for Handles<H> {
    type Item = H;
    type IntoIter = vec::IntoIter<H>;

    fn into_iter(self) -> Self::IntoIter {
        iter::once(self.first).chain(self.others).collect::<Vec<_>>().into_iter()
    }
}
