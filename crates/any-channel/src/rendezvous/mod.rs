//! A channel with no room, in which a send and a receive meet.
//!
//! [`lines`] has the rules, and [`party`] the calls that wait by them. Only this file knows the item.

mod lines;
mod party;

use std::cell::RefCell;

use ringway_channel::wait::{Key, List};
use ringway_channel::{Control, Side};
use ringway_primitives::Miss;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::{Mutex, lock};

use self::lines::{Hand, Lines};
pub(crate) use self::lines::{Outcome, Promise};
pub(crate) use self::party::Party;

/// The waiting calls, and the items that their entries name.
pub struct Rendezvous<T>(Mutex<(Lines, List<T>)>);

impl<T> Hand for (&mut List<T>, &mut Option<T>) {
    fn store(&mut self) -> Option<Key> {
        Some(self.0.insert(self.1.take()?))
    }

    #[inline(never)]
    fn fetch(&mut self, item: Key) {
        *self.1 = self.0.remove(item);
    }
}

impl<T> Rendezvous<T> {
    pub(crate) fn new() -> Self {
        Self(Mutex::default())
    }

    /// Runs a call on `side`, which sends `item` or receives into it.
    #[inline(never)]
    pub(crate) fn meet(
        &self,
        control: &Control,
        side: Side,
        item: &mut Option<T>,
        call: &mut dyn FnMut(Party<'_>) -> Outcome,
    ) -> Outcome {
        let item = RefCell::new(item);
        call(Party::new(control, side, &|step| {
            let (lines, items) = &mut *lock(&self.0);
            step(lines, &mut (items, &mut **item.borrow_mut()));
        }))
    }

    /// Takes an item that has been accepted, once the channel is closed and has no receiver.
    #[inline(never)]
    pub(crate) fn take_leftover(&self) -> Option<T> {
        let ((lines, items), mut item) = (&mut *lock(&self.0), None);
        lines.take_leftover(&mut (items, &mut item));
        item
    }

    #[inline(never)]
    pub(crate) fn why(&self, side: Side) -> Miss {
        lock(&self.0).0.why(side)
    }

    pub(crate) fn close(&self) {
        let wakers = lock(&self.0).0.close();
        wakers.wake();
    }

    pub(crate) fn is_closed(&self) -> bool {
        lock(&self.0).0.is_closed
    }

    pub(crate) fn traffic(&self) -> Seq {
        lock(&self.0).0.traffic()
    }
}
