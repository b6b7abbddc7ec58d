//! The error types: their helpers, their text and their conversions.

use std::error::Error;
use std::fmt::Debug;
use std::sync::mpsc;

use ringway_any_channel::*;
use ringway_channel::common as typed;
use ringway_testkit::suite::Opaque;

#[test]
fn helpers_tell_the_variants_apart() {
    let sends = [TrySendError::Full(1), TrySendError::Disconnected(2)];
    let timed = [SendTimeoutError::Timeout(1), SendTimeoutError::Disconnected(2)];
    let expected = [(true, false, 1), (false, true, 2)];
    assert_eq!(sends.map(|e| (e.is_full(), e.is_disconnected(), e.into_inner())), expected);
    assert_eq!(timed.map(|e| (e.is_timeout(), e.is_disconnected(), e.into_inner())), expected);
    assert_eq!(SendError(3).into_inner(), 3);

    let receives = [TryRecvError::Empty, TryRecvError::Disconnected];
    let timed = [RecvTimeoutError::Timeout, RecvTimeoutError::Disconnected];
    let expected = [(true, false), (false, true)];
    assert_eq!(receives.map(|e| (e.is_empty(), e.is_disconnected())), expected);
    assert_eq!(timed.map(|e| (e.is_timeout(), e.is_disconnected())), expected);
}

#[test]
fn each_error_says_what_happened_whatever_its_item() {
    let errors: [(&dyn Error, &str, &str); 14] = [
        (&SendError(Opaque), "SendError(..)", "disconnected"),
        (&TrySendError::Full(Opaque), "Full(..)", "full"),
        (&TrySendError::Disconnected(Opaque), "Disconnected(..)", "disconnected"),
        (&SendTimeoutError::Timeout(Opaque), "SendTimeoutError(..)", "timed out"),
        (&SendTimeoutError::Disconnected(Opaque), "SendTimeoutError(..)", "disconnected"),
        (&RecvError, "RecvError", "disconnected"),
        (&TryRecvError::Empty, "Empty", "empty channel"),
        (&TryRecvError::Disconnected, "Disconnected", "disconnected"),
        (&RecvTimeoutError::Timeout, "Timeout", "timed out"),
        (&RecvTimeoutError::Disconnected, "Disconnected", "disconnected"),
        (&TrySelectError, "TrySelectError", "would block"),
        (&SelectTimeoutError, "SelectTimeoutError", "timed out"),
        (&TryReadyError, "TryReadyError", "ready"),
        (&ReadyTimeoutError, "ReadyTimeoutError", "in time"),
    ];
    for (error, debug, words) in errors {
        assert_eq!(format!("{error:?}"), debug);
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_plain_error_widens_to_disconnected() {
    assert_eq!(TrySendError::from(SendError(1)), TrySendError::Disconnected(1));
    assert_eq!(SendTimeoutError::from(SendError(1)), SendTimeoutError::Disconnected(1));
    assert_eq!(TryRecvError::from(RecvError), TryRecvError::Disconnected);
    assert_eq!(RecvTimeoutError::from(RecvError), RecvTimeoutError::Disconnected);
}

#[test]
fn errors_convert_to_and_from_those_of_the_typed_channels() {
    #[track_caller]
    fn twins<A, B>(own: A, other: B)
    where
        A: Copy + Debug + PartialEq + From<B>,
        B: Copy + Debug + PartialEq + From<A>,
    {
        assert_eq!((A::from(other), B::from(own)), (own, other));
    }

    twins(SendError(1), mpsc::SendError(1));
    twins(TrySendError::Full(1), mpsc::TrySendError::Full(1));
    twins(TrySendError::Disconnected(1), mpsc::TrySendError::Disconnected(1));
    twins(SendTimeoutError::Timeout(1), typed::SendTimeoutError::Timeout(1));
    twins(SendTimeoutError::Disconnected(1), typed::SendTimeoutError::Disconnected(1));
    twins(RecvError, mpsc::RecvError);
    twins(TryRecvError::Empty, mpsc::TryRecvError::Empty);
    twins(TryRecvError::Disconnected, mpsc::TryRecvError::Disconnected);
    twins(RecvTimeoutError::Timeout, mpsc::RecvTimeoutError::Timeout);
    twins(RecvTimeoutError::Disconnected, mpsc::RecvTimeoutError::Disconnected);
}
