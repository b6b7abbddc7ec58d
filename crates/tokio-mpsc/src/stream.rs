//! A receiver as a `Stream`.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_core::Stream;

use crate::generic::Receiver;

/// A receiver as a `Stream` of its items, like tokio-stream's wrappers. It needs the `stream` feature.
pub struct ReceiverStream<T, const BOUNDED: bool>(Receiver<T, BOUNDED>);

impl<T, const BOUNDED: bool> ReceiverStream<T, BOUNDED> {
    /// Wraps `receiver`.
    pub fn new(receiver: Receiver<T, BOUNDED>) -> Self {
        Self(receiver)
    }

    /// Gives the receiver back.
    pub fn into_inner(self) -> Receiver<T, BOUNDED> {
        self.0
    }

    /// [Closes](Receiver::close) the channel. The stream still yields what was sent or reserved.
    pub fn close(&mut self) {
        self.0.close();
    }
}

impl<T, const BOUNDED: bool> Stream for ReceiverStream<T, BOUNDED> {
    type Item = T;

    #[inline]
    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<T>> {
        self.get_mut().0.poll_recv(context)
    }

    /// At least the queued items. Once the channel is closed, at most those and one for each permit.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let most = self.0.is_closed().then(|| self.0.queue().outstanding());
        (self.0.len(), most)
    }
}

impl<T, const BOUNDED: bool> From<Receiver<T, BOUNDED>> for ReceiverStream<T, BOUNDED> {
    fn from(receiver: Receiver<T, BOUNDED>) -> Self {
        Self(receiver)
    }
}

impl<T, const BOUNDED: bool> AsRef<Receiver<T, BOUNDED>> for ReceiverStream<T, BOUNDED> {
    fn as_ref(&self) -> &Receiver<T, BOUNDED> {
        &self.0
    }
}

impl<T, const BOUNDED: bool> AsMut<Receiver<T, BOUNDED>> for ReceiverStream<T, BOUNDED> {
    fn as_mut(&mut self) -> &mut Receiver<T, BOUNDED> {
        &mut self.0
    }
}

impl<T, const BOUNDED: bool> fmt::Debug for ReceiverStream<T, BOUNDED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReceiverStream").field(&self.0).finish()
    }
}
