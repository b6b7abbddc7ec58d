//! Running one test on several kinds of channel.

use std::iter::repeat_with;

use ringway_any_channel::{Receiver, Sender, bounded, unbounded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ring,
    Rendezvous,
    Unbounded,
}

impl Kind {
    /// A channel of this kind. A ring has one slot.
    pub fn open<T>(self) -> (Sender<T>, Receiver<T>) {
        self.with_room(1)
    }

    /// A channel of this kind. Only a ring heeds `capacity`.
    pub fn with_room<T>(self, capacity: usize) -> (Sender<T>, Receiver<T>) {
        match self {
            Self::Ring => bounded(capacity),
            Self::Rendezvous => bounded(0),
            Self::Unbounded => unbounded(),
        }
    }

    /// A bounded channel on which a send has to wait. A ring holds one `filler`.
    pub fn full<T>(self, filler: impl FnMut() -> T) -> (Sender<T>, Receiver<T>) {
        let (sender, receiver) = self.open();
        let capacity = sender.capacity().expect("the channel is bounded");
        repeat_with(filler).take(capacity).for_each(|item| sender.try_send(item).unwrap());
        (sender, receiver)
    }
}

/// Makes a test, under the watchdog, of each function for each kind in a group: `all`, `bounded`, or
/// `queues`, which hold items. The group `once` is for functions that take no kind.
macro_rules! tests {
    ($group:ident: $($(#[$attribute:meta])* $name:ident),+ $(,)?) => {$(
        mod $name {
            tests!(@$group $name $(#[$attribute])*);
        }
    )+};
    (@all $($test:tt)*) => {
        tests!(@bounded $($test)*);
        tests!(@test msqueue (Unbounded) $($test)*);
    };
    (@bounded $($test:tt)*) => {
        tests!(@test ring (Ring) $($test)*);
        tests!(@test rendezvous (Rendezvous) $($test)*);
    };
    (@queues $($test:tt)*) => {
        tests!(@test ring (Ring) $($test)*);
        tests!(@test msqueue (Unbounded) $($test)*);
    };
    (@once $($test:tt)*) => {
        tests!(@test test () $($test)*);
    };
    (@test $test:ident ($($kind:ident)?) $name:ident $(#[$attribute:meta])*) => {
        #[test]
        $(#[$attribute])*
        fn $test() {
            ringway_testkit::suite::run(|| super::$name($(crate::kinds::Kind::$kind)?));
        }
    };
}
