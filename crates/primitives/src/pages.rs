//! Mapping the pages of a zeroed array just before they are used.
//!
//! A fresh page that is read before it is written faults twice: first it gets the system's shared
//! page of zeros, and then a copy of its own, which interrupts the process's other cores too. A ring
//! reads each stamp before it writes it. So on the first lap its producers write ahead of themselves:
//!
//! ```text
//!  [ used     ][ used   p ][ mapped   ][ x        ][          ]      on entering a page, p writes x
//! ```

use crate::seq::AtomicSeq;
use crate::sync::Ordering::Relaxed;

/// The size of a page, or less.
pub(crate) const PAGE: usize = 4096;

/// An array that started as zeros, and in each of whose elements `word` finds an atomic.
pub struct Pages<'a, E> {
    elements: &'a [E],
    word: fn(&E) -> &AtomicSeq,
}

impl<'a, E> Pages<'a, E> {
    /// A count of elements that takes at most a page, unless one is larger.
    const STEP: usize = PAGE.div_ceil(size_of::<E>().next_power_of_two());
    /// Two steps, so that a rival producer has a page to fill during the fault.
    const LEAD: usize = 2 * Self::STEP;

    /// Names the array and its words.
    #[inline(always)]
    pub fn new(elements: &'a [E], word: fn(&E) -> &AtomicSeq) -> Self {
        Self { elements, word }
    }

    /// Maps the pages at either end, which no element comes a whole lead before.
    #[inline]
    pub fn prefault_ends(&self) {
        if self.elements.len() > Self::LEAD {
            [0, Self::STEP, self.elements.len() - 1].into_iter().for_each(|at| self.touch(at));
        }
    }

    /// Keeps the mapping ahead of a producer that has come to `index`.
    #[inline(always)]
    pub fn prefault_after(&self, index: usize) {
        if index % Self::STEP == 0 {
            self.touch(index + Self::LEAD);
        }
    }

    /// The same for `count` elements from `index`.
    pub fn prefault_after_run(&self, index: usize, count: usize) {
        let end = index.saturating_add(count).min(self.elements.len());
        let steps = (index.next_multiple_of(Self::STEP)..end).step_by(Self::STEP);
        steps.for_each(|index| self.prefault_after(index));
    }

    /// A write that changes nothing, even if the element is in use by now. The compiler would make a
    /// load of `fetch_add(0)`.
    #[inline(always)]
    fn touch(&self, index: usize) {
        if cfg!(target_os = "none") {
            return;
        }
        if let Some(element) = self.elements.get(index) {
            let _ = (self.word)(element).compare_exchange(0, 0, Relaxed, Relaxed);
        }
    }
}
