//! A channel with no room, in which a send and a receive meet.
//!
//! [`lines`] has the rules, and [`party`] the calls that wait by them. Only this file knows the item.

mod lines;
mod party;

use std::cell::Cell;
use std::sync::{MutexGuard, PoisonError};

use ringway_channel::wait::{Key, List};
use ringway_channel::{Control, Side};
use ringway_primitives::Miss;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::{Mutex, lock};

use self::lines::{Hand, Lines};
pub(crate) use self::lines::{Outcome, Promise};
pub(crate) use self::party::Party;

pub struct Rendezvous<T> {
    lines: Mutex<Lines>,
    /// The items that `lines` names. This lock is taken only under that one, so it never waits, and
    /// bypasses the shim. It lets that one be the same type for any item.
    items: std::sync::Mutex<List<T>>,
}

/// A caller's item, or its room for one.
struct Holder<'a, T> {
    rendezvous: &'a Rendezvous<T>,
    item: &'a Cell<Option<T>>,
}

impl<T> Hand for Holder<'_, T> {
    fn store(&self) -> Option<Key> {
        let item = self.item.take()?;
        Some(self.rendezvous.items().insert(item))
    }

    fn fetch(&self, item: Key) {
        let item = self.rendezvous.items().remove(item);
        self.item.set(item);
    }
}

impl<T> Rendezvous<T> {
    pub(crate) fn new() -> Self {
        Self { lines: Mutex::default(), items: Default::default() }
    }

    /// Runs a call on `side`, which sends `item` or receives into it.
    #[inline(always)]
    pub(crate) fn meet(
        &self,
        control: &Control,
        side: Side,
        item: &mut Option<T>,
        call: impl FnOnce(&Party<'_>) -> Outcome,
    ) -> Outcome {
        call(&Party { control, side, lines: &self.lines, hand: &self.holder(item) })
    }

    /// Takes an item that has been accepted, once the channel is closed.
    #[inline(never)]
    pub(crate) fn take_leftover(&self) -> Option<T> {
        let mut item = None;
        lock(&self.lines).take_leftover(&self.holder(&mut item));
        item
    }

    #[inline(never)]
    pub(crate) fn why(&self, side: Side) -> Miss {
        lock(&self.lines).why(side)
    }

    pub(crate) fn close(&self) {
        let wakers = lock(&self.lines).close();
        wakers.wake();
    }

    pub(crate) fn is_closed(&self) -> bool {
        lock(&self.lines).is_closed
    }

    pub(crate) fn traffic(&self) -> Seq {
        lock(&self.lines).traffic()
    }

    #[inline(always)]
    fn holder<'a>(&'a self, item: &'a mut Option<T>) -> Holder<'a, T> {
        Holder { rendezvous: self, item: Cell::from_mut(item) }
    }

    #[inline(always)]
    fn items(&self) -> MutexGuard<'_, List<T>> {
        self.items.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
