//! A channel with no room, in which a send and a receive meet.
//!
//! [`lines`] has the rules, [`caller`] a call's steps under the lock, and [`party`] the waits between those.
//! Only this file knows the item.

mod caller;
mod lines;
mod party;

use std::cell::UnsafeCell;

use ringway_channel::Role;
use ringway_channel::Side::{self, Receivers, Senders};
use ringway_channel::wait::KEPT;
use ringway_primitives::sync::Mutex;

pub(crate) use self::caller::Visit;
use self::caller::{Caller, Hand, Step};
use self::lines::Key;
pub(crate) use self::lines::Lines;
pub(crate) use self::party::{Party, close, delist, enlist, is_enlisting, meetings, why};
use crate::channel::Link;

pub struct Rendezvous<T> {
    pub(crate) lines: Mutex<Lines>,
    /// The items that `lines` names. They are under its lock, which is thus the same type for any item.
    items: UnsafeCell<Vec<Option<T>>>,
}

/// Runs `call` if `link` is to a rendezvous. It sends `item`, or receives into it.
#[inline(always)]
pub(crate) fn meet<T, R: Role, V>(
    link: &Link<T, R>,
    item: &mut Option<T>,
    visit: &mut Visit,
    call: impl FnOnce(&mut Party<'_>) -> V,
) -> Option<V> {
    let hand = &mut Holder(link.side()?.flavor.rendezvous()?, item);
    Some(call(&mut Party(hand.caller(R::SIDE, visit), link.side()?.blocking())))
}

impl<T> Rendezvous<T> {
    pub(crate) fn new() -> Self {
        Self { lines: Mutex::default(), items: UnsafeCell::default() }
    }

    /// Gives the item to a receiver that is waiting.
    pub(crate) fn try_push(&self, item: &mut Option<T>) -> bool {
        item.is_some()
            && Holder(self, item).caller(Senders, &mut Visit::default()).step(None) == Step::Done
    }

    /// Takes an item that is there. It meets no selection, which would only promise one.
    #[inline(never)]
    pub(crate) fn try_pop(&self) -> Option<T> {
        let mut item = None;
        Holder(self, &mut item).caller(Receivers, &mut Visit::default()).step(None);
        item
    }
}

/// A caller's item, or its room for one.
struct Holder<'a, T>(&'a Rendezvous<T>, &'a mut Option<T>);

impl<T> Holder<'_, T> {
    fn caller<'a>(&'a mut self, side: Side, visit: &'a mut Visit) -> Caller<'a> {
        let (lines, is_thread) = (&self.0.lines, true);
        Caller {
            side,
            lines,
            hand: self,
            visit,
            is_thread,
            meets_selections: false,
            waits: false,
            has_lost_a_wake: false,
        }
    }
}

impl<T> Hand for Holder<'_, T> {
    fn store(&mut self, lines: &mut Lines) -> Option<Key> {
        // SAFETY: only the caller that this has made calls it, with the lines of the same rendezvous.
        let items = unsafe { &mut *self.0.items.get() };
        self.1.as_ref()?;
        let key = lines.free.pop().unwrap_or(items.len());
        if key == items.len() {
            items.push(None);
        }
        items[key] = self.1.take();
        Some(key)
    }

    fn fetch(&mut self, lines: &mut Lines, item: Key) {
        // SAFETY: likewise.
        let items = unsafe { &mut *self.0.items.get() };
        *self.1 = items[item].take();
        lines.free.push(item);
        if lines.free.len() == items.len() && items.len() > KEPT {
            (*items, lines.free, lines.accepted) = Default::default();
        }
    }
}
