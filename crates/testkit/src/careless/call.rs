//! A call that owns its handle, and gives it back however it ends.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::{End, Items, Outcome, Way};

type Returned = (Box<dyn End>, Items);

/// The call borrows from the `async` block that it runs in, which is steered through `Control`.
pub(super) struct OwnedCall {
    block: Pin<Box<dyn Future<Output = Returned>>>,
    control: Rc<Control>,
}

#[derive(Default)]
struct Control {
    ending: Cell<Option<Ending>>,
    outcome: Cell<Option<Outcome>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Drop,
    Forget,
}

impl OwnedCall {
    pub(super) fn new(mut end: Box<dyn End>, way: Way, mut items: Items) -> Self {
        let control = Rc::<Control>::default();
        let shared = control.clone();
        let block = Box::pin(async move {
            let mut call = end.start(way, &mut items);
            let ending = poll_fn(|context| {
                if let Some(ending) = shared.ending.get() {
                    return Poll::Ready(ending);
                }
                _ = call(context).map(|outcome| shared.outcome.set(Some(outcome)));
                Poll::Pending
            });
            match ending.await {
                Ending::Drop => drop(call),
                Ending::Forget => call.forget(),
            }
            (end, items)
        });
        Self { block, control }
    }

    /// A future that has finished is kept until [`end`](Self::end).
    pub(super) fn poll(&mut self, waker: &Waker) -> Option<Outcome> {
        _ = self.block.as_mut().poll(&mut Context::from_waker(waker));
        self.control.outcome.get()
    }

    pub(super) fn end(mut self, ending: Ending) -> Returned {
        self.control.ending.set(Some(ending));
        match self.block.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(returned) => returned,
            Poll::Pending => unreachable!("the block ends when it is told to"),
        }
    }
}
