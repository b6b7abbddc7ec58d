//! Why a send failed.

use std::error::Error;
use std::fmt;
use std::sync::mpsc;

use ringway_channel::common as typed;

const CLOSED: &str = "sending on a disconnected channel";

/// A send has failed, because the channel is closed or every receiver has been dropped. It holds the
/// item that was not sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SendError<T>(pub T);

impl<T> SendError<T> {
    /// The item that was not sent.
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl<T> fmt::Debug for SendError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("SendError(..)")
    }
}

impl<T> fmt::Display for SendError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(CLOSED)
    }
}

impl<T> Error for SendError<T> {}

impl<T> From<mpsc::SendError<T>> for SendError<T> {
    fn from(error: mpsc::SendError<T>) -> Self {
        Self(error.0)
    }
}

impl<T> From<SendError<T>> for mpsc::SendError<T> {
    fn from(error: SendError<T>) -> Self {
        Self(error.0)
    }
}

/// Why `try_send` failed. It holds the item that was not sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TrySendError<T> {
    /// The channel has no room or, if it is a rendezvous, no receiver that is waiting.
    Full(T),
    /// The channel is closed, or every receiver has been dropped.
    Disconnected(T),
}

impl<T> TrySendError<T> {
    /// The item that was not sent.
    pub fn into_inner(self) -> T {
        let (Self::Full(item) | Self::Disconnected(item)) = self;
        item
    }

    /// Whether there was no room.
    pub fn is_full(&self) -> bool {
        matches!(self, Self::Full(_))
    }

    /// Whether the channel is closed.
    pub fn is_disconnected(&self) -> bool {
        matches!(self, Self::Disconnected(_))
    }
}

impl<T> fmt::Debug for TrySendError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_full() { "Full(..)" } else { "Disconnected(..)" })
    }
}

impl<T> fmt::Display for TrySendError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_full() { "sending on a full channel" } else { CLOSED })
    }
}

impl<T> Error for TrySendError<T> {}

impl<T> From<SendError<T>> for TrySendError<T> {
    fn from(SendError(item): SendError<T>) -> Self {
        Self::Disconnected(item)
    }
}

impl<T> From<mpsc::TrySendError<T>> for TrySendError<T> {
    fn from(error: mpsc::TrySendError<T>) -> Self {
        match error {
            mpsc::TrySendError::Full(item) => Self::Full(item),
            mpsc::TrySendError::Disconnected(item) => Self::Disconnected(item),
        }
    }
}

impl<T> From<TrySendError<T>> for mpsc::TrySendError<T> {
    fn from(error: TrySendError<T>) -> Self {
        match error {
            TrySendError::Full(item) => Self::Full(item),
            TrySendError::Disconnected(item) => Self::Disconnected(item),
        }
    }
}

/// Why a timed send failed. It holds the item that was not sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SendTimeoutError<T> {
    /// The time ran out first.
    Timeout(T),
    /// The channel is closed, or every receiver has been dropped.
    Disconnected(T),
}

impl<T> SendTimeoutError<T> {
    /// The item that was not sent.
    pub fn into_inner(self) -> T {
        let (Self::Timeout(item) | Self::Disconnected(item)) = self;
        item
    }

    /// Whether the time ran out.
    pub fn is_timeout(&self) -> bool {
        matches!(self, Self::Timeout(_))
    }

    /// Whether the channel is closed.
    pub fn is_disconnected(&self) -> bool {
        matches!(self, Self::Disconnected(_))
    }
}

impl<T> fmt::Debug for SendTimeoutError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("SendTimeoutError(..)")
    }
}

impl<T> fmt::Display for SendTimeoutError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_timeout() { "timed out waiting on send operation" } else { CLOSED })
    }
}

impl<T> Error for SendTimeoutError<T> {}

impl<T> From<SendError<T>> for SendTimeoutError<T> {
    fn from(SendError(item): SendError<T>) -> Self {
        Self::Disconnected(item)
    }
}

impl<T> From<typed::SendTimeoutError<T>> for SendTimeoutError<T> {
    fn from(error: typed::SendTimeoutError<T>) -> Self {
        match error {
            typed::SendTimeoutError::Timeout(item) => Self::Timeout(item),
            typed::SendTimeoutError::Disconnected(item) => Self::Disconnected(item),
        }
    }
}

impl<T> From<SendTimeoutError<T>> for typed::SendTimeoutError<T> {
    fn from(error: SendTimeoutError<T>) -> Self {
        match error {
            SendTimeoutError::Timeout(item) => Self::Timeout(item),
            SendTimeoutError::Disconnected(item) => Self::Disconnected(item),
        }
    }
}
