//! What the four futures have in common.

use std::marker::PhantomData;
use std::task::Poll;

use crate::wait::Place;
use crate::{Chan, Flavor, Role};

/// What a future holds of its channel. It gives its place up when the future is dropped.
///
/// It borrows the channel and not the handle, so that it is `Send` for a handle that is not `Sync`.
/// Such a handle is borrowed exclusively for `'a`.
pub(super) struct Call<'a, F: Flavor, R: Role> {
    chan: &'a Chan<F>,
    place: Place,
    is_finished: bool,
    _role: PhantomData<R>,
}

impl<'a, F: Flavor, R: Role> Call<'a, F, R> {
    #[inline(always)]
    pub(super) fn new(chan: &'a Chan<F>) -> Self {
        Self { chan, place: Place::default(), is_finished: false, _role: PhantomData }
    }

    /// Runs one poll of the future.
    #[inline(always)]
    pub(super) fn poll<V>(
        &mut self,
        body: impl FnOnce(&Chan<F>, &mut Place) -> Poll<V>,
    ) -> Poll<V> {
        assert!(!self.is_finished, "a channel future was polled after it completed");
        let poll = body(self.chan, &mut self.place);
        self.is_finished = poll.is_ready();
        poll
    }
}

impl<F: Flavor, R: Role> Drop for Call<'_, F, R> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.is_finished {
            self.place.leave(self.chan.waiters::<R>());
        }
    }
}
