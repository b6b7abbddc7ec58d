//! A queue's calls as a program makes them.

use std::hint::black_box;

use crate::Contender;
use crate::threads::Retry;

/// A contender's calls, each in a function of its own that finds its handle in memory.
///
/// In one inlined loop the compiler would keep a queue's positions in registers, which flatters it.
pub struct Calls<C: Contender> {
    /// [`Contender::push`].
    pub push: fn(&mut C::Tx<u64>, u64) -> Result<(), u64>,
    /// [`Contender::pop`].
    pub pop: fn(&mut C::Rx<u64>) -> Option<u64>,
    /// [`Contender::pop_now`].
    pub pop_now: fn(&mut C::Rx<u64>) -> Option<u64>,
}

impl<C: Contender> Default for Calls<C> {
    #[inline(always)]
    fn default() -> Self {
        Self { push: black_box(C::push), pop: black_box(C::pop), pop_now: black_box(C::pop_now) }
    }
}

impl<C: Contender> Calls<C> {
    /// Pushes until the item is taken.
    #[inline(always)]
    pub(crate) fn send(&self, tx: &mut C::Tx<u64>, value: u64, retry: Retry) {
        while (self.push)(tx, value).is_err() {
            retry.wait();
        }
    }

    /// Pops until there is an item.
    #[inline(always)]
    pub(crate) fn receive(&self, rx: &mut C::Rx<u64>, retry: Retry) -> u64 {
        loop {
            match (self.pop)(rx) {
                Some(value) => return value,
                None => retry.wait(),
            }
        }
    }
}
