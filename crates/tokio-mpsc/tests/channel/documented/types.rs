//! Traits, and the wording of errors.

use std::cell::Cell;
use std::error::Error;
use std::fmt::Debug;
use std::marker::PhantomPinned;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::time::Duration;

use static_assertions::{assert_impl_all, assert_not_impl_any};

use super::mpsc::error::*;
use super::mpsc::*;

/// `Send`, and nothing else.
#[allow(dead_code, reason = "only its traits matter")]
struct Bare(Cell<&'static mut u8>, PhantomPinned);

macro_rules! assert_handles {
    ($($name:ident $(<$life:lifetime>)?),*) => {$(
        assert_impl_all!($name<$($life,)? Bare>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe, Debug);
        assert_not_impl_any!($name<$($life,)? Rc<u8>>: Send, Sync);
    )*};
}

assert_handles!(
    Sender,
    WeakSender,
    Receiver,
    OwnedPermit,
    Permit<'static>,
    PermitIterator<'static>
);
assert_handles!(UnboundedSender, WeakUnboundedSender, UnboundedReceiver);
assert_impl_all!(Sender<Bare>: Clone);
assert_impl_all!(WeakUnboundedSender<Bare>: Clone);
assert_not_impl_any!(Receiver<u8>: Clone);
assert_not_impl_any!(OwnedPermit<u8>: Clone);
assert_impl_all!(SendError<Bare>: Error);
assert_impl_all!(TrySendError<u8>: Copy, Eq, From<SendError<u8>>);

/// The kinds of item whose `Send` the compiler finds hardest to prove inside a future.
#[allow(dead_code, reason = "it only has to compile")]
enum Message {
    Job(Box<dyn FnOnce(&str) + Send>),
    Subscribe(Sender<Message>, WeakSender<Message>, Receiver<Message>, OwnedPermit<Message>),
}

#[allow(dead_code, reason = "it only has to compile")]
fn futures_are_send_and_sync(
    (sender, mut receiver): (Sender<Message>, Receiver<Message>),
    jobs: Sender<Box<dyn FnOnce() + Send>>,
    mut queue: Receiver<&'static str>,
) -> impl Future + Send {
    fn shared<F: Sync>(future: F) -> F {
        future
    }

    async move {
        let permit = shared(jobs.reserve()).await.unwrap();
        shared(queue.recv()).await;
        permit.send(Box::new(|| ()));
        let _ = jobs.send(Box::new(|| ())).await;
        let _ = sender.send_timeout(shared(receiver.recv()).await.unwrap(), Duration::ZERO).await;
        receiver.recv_many(&mut Vec::new(), 1).await;
        shared(sender.closed()).await;
        drop(shared(sender.reserve_many(2)).await);
        drop(shared(sender.reserve_owned()).await);
    }
}

#[test]
fn errors_keep_their_wording() {
    let errors: [(&dyn Error, &str, &str); 7] = [
        (&SendError(1), "SendError { .. }", "channel closed"),
        (&TrySendError::Full(1), "\"Full(..)\"", "no available capacity"),
        (&TrySendError::Closed(1), "\"Closed(..)\"", "channel closed"),
        (&SendTimeoutError::Timeout(1), "\"Timeout(..)\"", "timed out waiting on send operation"),
        (&SendTimeoutError::Closed(1), "\"Closed(..)\"", "channel closed"),
        (&TryRecvError::Empty, "Empty", "receiving on an empty channel"),
        (&TryRecvError::Disconnected, "Disconnected", "receiving on a closed channel"),
    ];
    for (error, debug, display) in errors {
        assert_eq!((&*format!("{error:?}"), &*error.to_string()), (debug, display));
    }
    assert_eq!(TrySendError::from(SendError(1)), TrySendError::Closed(1));
    assert_eq!(SendTimeoutError::Timeout(1).into_inner(), 1);
}
