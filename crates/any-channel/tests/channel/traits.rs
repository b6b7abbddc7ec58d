//! The auto traits, and `Debug`.

use std::cell::Cell;
use std::fmt::Debug;
use std::iter::FusedIterator;
use std::marker::PhantomPinned;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

use ringway_any_channel::*;
use ringway_testkit::suite::Opaque;
use static_assertions::{assert_impl_all, assert_not_impl_any};

/// `Send`, and no other auto trait.
type Awkward = (Cell<u8>, &'static mut u8, PhantomPinned, Opaque);

macro_rules! follow_their_items {
    ($($type:ident $(<$life:lifetime>)?),+) => {$(
        assert_impl_all!($type<$($life,)? Awkward>: Send, Unpin, Debug);
        assert_not_impl_any!($type<$($life,)? Rc<u8>>: Send, Sync);
    )+};
}

follow_their_items!(Sender, Receiver, WeakSender, IntoIter, Iter<'static>, TryIter<'static>);
follow_their_items!(SendFuture<'static>, SendBatchFuture<'static>);
follow_their_items!(RecvFuture<'static>, RecvBatchFuture<'static>);
follow_their_items!(ClosedFuture<'static>, Drain<'static>);
#[cfg(feature = "stream")]
follow_their_items!(RecvStream);
#[cfg(feature = "sink")]
follow_their_items!(SendSink);

assert_impl_all!(Sender<Awkward>: Clone, Sync, UnwindSafe, RefUnwindSafe);
assert_impl_all!(Receiver<Awkward>: Clone, Sync, UnwindSafe, RefUnwindSafe);
assert_impl_all!(WeakSender<Awkward>: Clone, Sync);
assert_impl_all!(Iter<'static, Awkward>: FusedIterator, Sync, UnwindSafe, RefUnwindSafe);
assert_impl_all!(IntoIter<Awkward>: FusedIterator, Sync, UnwindSafe, RefUnwindSafe);
assert_impl_all!(Select<'static>: Clone, Default, Send, Sync, Unpin);
assert_impl_all!(SelectedOperation<'static>: Unpin, UnwindSafe, RefUnwindSafe);
// It may hold an item of any type.
assert_not_impl_any!(SelectedOperation<'static>: Send, Sync);

#[test]
fn debug_names_the_type_and_shows_no_item() {
    let (sender, receiver) = bounded::<Opaque>(1);
    let values: [(&dyn Debug, &str); 9] = [
        (&sender, "Sender"),
        (&receiver, "Receiver"),
        (&sender.downgrade(), "WeakSender"),
        (&receiver.iter(), "Iter"),
        (&receiver.try_iter(), "TryIter"),
        (&receiver.clone().into_iter(), "IntoIter"),
        (&sender.send_async(Opaque), "SendFuture"),
        (&receiver.recv_async(), "RecvFuture"),
        (&Select::new(), "Select"),
    ];
    for (value, name) in values {
        assert_eq!(format!("{value:?}"), format!("{name} {{ .. }}"));
    }
}
