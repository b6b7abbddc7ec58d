//! The baseline: a `VecDeque` behind a lock.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ringway_bench_harness::contender;

/// A deque that takes items up to a limit.
pub struct Locked<T> {
    items: Mutex<VecDeque<T>>,
    limit: usize,
}

impl<T> Locked<T> {
    fn new(room: usize, limit: usize) -> Self {
        Self { items: Mutex::new(VecDeque::with_capacity(room)), limit }
    }

    #[inline]
    fn lock(&self) -> MutexGuard<'_, VecDeque<T>> {
        self.items.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    fn push(&self, item: T) -> Result<(), T> {
        let mut items = self.lock();
        if items.len() == self.limit {
            return Err(item);
        }
        items.push_back(item);
        Ok(())
    }
}

contender! {
    Bounded = "mutex", (Arc<Locked<T>>, Arc<Locked<T>>),
    open: |shape| shape.shared(Locked::new(shape.capacity, shape.capacity)),
    push: |tx, item| tx.push(item),
    pop: |rx| rx.lock().pop_front(),
}

contender! {
    Unbounded = "mutex", (Arc<Locked<T>>, Arc<Locked<T>>),
    open: |shape| shape.shared(Locked::new(0, usize::MAX)),
    push: |tx, item| tx.push(item),
    pop: |rx| rx.lock().pop_front(),
}
