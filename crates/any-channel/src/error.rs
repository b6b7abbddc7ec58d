//! The errors. They print as crossbeam-channel's do, so that a ported program's output stays the same,
//! and convert to and from the typed channels' errors of the same name.

use std::fmt;

use ringway_channel::common as typed;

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

/// Why `try_send` failed. It holds the item that was not sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TrySendError<T> {
    /// The channel has no room or, if it is a rendezvous, no receiver that is waiting.
    Full(T),
    /// The channel is closed, or every receiver has been dropped.
    Disconnected(T),
}

/// Why a timed send failed. It holds the item that was not sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SendTimeoutError<T> {
    /// The time ran out first.
    Timeout(T),
    /// The channel is closed, or every receiver has been dropped.
    Disconnected(T),
}

/// A receive has failed, because the channel is closed and has no item left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecvError;

/// Why `try_recv` failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TryRecvError {
    /// The channel has no item or, if it is a rendezvous, no sender that is waiting.
    Empty,
    /// The channel is closed, and has no item left.
    Disconnected,
}

/// Why a timed receive failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecvTimeoutError {
    /// The time ran out first.
    Timeout,
    /// The channel is closed, and has no item left.
    Disconnected,
}

/// `try_select` has found no operation ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TrySelectError;

/// The time of a timed `select` has run out with no operation ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SelectTimeoutError;

/// `try_ready` has found no operation ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TryReadyError;

/// The time of a timed `ready` has run out with no operation ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadyTimeoutError;

/// Implements a formatting trait with a fixed text for each case. `Display` brings `Error` with it.
macro_rules! texts {
    (Display: $($error:ident $(<$item:ident>)? { $($texts:tt)+ })+) => {$(
        texts!(fmt::Display: $error $(<$item>)? { $($texts)+ });
        impl $(<$item>)? std::error::Error for $error $(<$item>)? {}
    )+};
    ($format:path: $($error:ident $(<$item:ident>)? { $($texts:tt)+ })+) => {$(
        impl $(<$item>)? $format for $error $(<$item>)? {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $($texts)+ })
            }
        }
    )+};
}

const NO_RECEIVER: &str = "sending on a disconnected channel";
const NO_SENDER: &str = "receiving on an empty and disconnected channel";

texts! { Display:
    SendError<T> { _ => NO_RECEIVER }
    TrySendError<T> { Self::Full(_) => "sending on a full channel", _ => NO_RECEIVER }
    SendTimeoutError<T> { Self::Timeout(_) => "timed out waiting on send operation", _ => NO_RECEIVER }
    RecvError { _ => NO_SENDER }
    TryRecvError { Self::Empty => "receiving on an empty channel", _ => NO_SENDER }
    RecvTimeoutError {
        Self::Timeout => "timed out waiting on receive operation",
        Self::Disconnected => "channel is empty and disconnected",
    }
    TrySelectError { _ => "all operations in select would block" }
    SelectTimeoutError { _ => "timed out waiting on select" }
    TryReadyError { _ => "no operation is ready" }
    ReadyTimeoutError { _ => "no operation became ready in time" }
}

texts! { fmt::Debug:
    SendError<T> { _ => "SendError(..)" }
    TrySendError<T> { Self::Full(_) => "Full(..)", _ => "Disconnected(..)" }
    SendTimeoutError<T> { _ => "SendTimeoutError(..)" }
}

/// Implements `From`, case by case.
macro_rules! convert {
    ($([$item:ident])? from $from:ty => $to:ty { $($cases:tt)+ }) => {
        impl $(<$item>)? From<$from> for $to {
            fn from(error: $from) -> Self {
                match error { $($cases)+ }
            }
        }
    };
}

convert!([T] from SendError<T> => typed::SendError<T> { SendError(item) => Self(item) });
convert!([T] from typed::SendError<T> => SendError<T> { typed::SendError(item) => Self(item) });
convert!(from RecvError => typed::RecvError { _ => Self });
convert!(from typed::RecvError => RecvError { _ => Self });

/// The calls and conversions of an error that is either `Disconnected`, like `$plain`, or the `$other` case.
macro_rules! two_cases {
    ($error:ident $(<$item:ident>($value:ident))?: $plain:ident, $other:ident, $is_other:ident) => {
        impl $(<$item>)? $error $(<$item>)? {
            #[doc = concat!("Whether it is [`", stringify!($other), "`](Self::", stringify!($other), ").")]
            pub fn $is_other(&self) -> bool {
                !self.is_disconnected()
            }

            /// Whether it is [`Disconnected`](Self::Disconnected).
            pub fn is_disconnected(&self) -> bool {
                matches!(self, Self::Disconnected { .. })
            }

            $(/// The item that was not sent.
            pub fn into_inner(self) -> $item {
                let (Self::$other($value) | Self::Disconnected($value)) = self;
                $value
            })?
        }

        convert!($([$item])? from $plain $(<$item>)? => $error $(<$item>)? {
            $plain $(($value))? => Self::Disconnected $(($value))?
        });
        convert!($([$item])? from $error $(<$item>)? => typed::$error $(<$item>)? {
            $error::$other $(($value))? => Self::$other $(($value))?,
            $error::Disconnected $(($value))? => Self::Disconnected $(($value))?,
        });
        convert!($([$item])? from typed::$error $(<$item>)? => $error $(<$item>)? {
            typed::$error::$other $(($value))? => Self::$other $(($value))?,
            typed::$error::Disconnected $(($value))? => Self::Disconnected $(($value))?,
        });
    };
}

two_cases!(TrySendError<T>(item): SendError, Full, is_full);
two_cases!(SendTimeoutError<T>(item): SendError, Timeout, is_timeout);
two_cases!(TryRecvError: RecvError, Empty, is_empty);
two_cases!(RecvTimeoutError: RecvError, Timeout, is_timeout);
