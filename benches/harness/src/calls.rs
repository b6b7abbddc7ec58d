//! A queue's calls as a program makes them.

use std::hint::black_box;

use crate::Contender;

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
