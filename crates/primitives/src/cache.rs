//! Keeping data on the right cache line, and fetching it early.

use core::ops::{Deref, DerefMut};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::prefetch;
use crate::tuning::PREFETCH;

/// The unit in which cores exchange memory, on most processors.
const CACHE_LINE: usize = 64;

/// A value that shares its cache line with nothing else.
///
/// 64-bit processors get 128 bytes, since many have such lines or fetch 64-byte lines in pairs.
/// Bare-metal 32-bit targets, where memory is scarce and caches are small or absent, get 32.
#[derive(Debug, Default)]
#[cfg_attr(
    not(ringway_without = "padding"),
    cfg_attr(target_pointer_width = "64", repr(align(128))),
    cfg_attr(not(target_os = "none"), repr(align(64))),
    repr(align(32))
)]
pub struct CachePadded<T>(pub T);

impl<T> Deref for CachePadded<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for CachePadded<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// How many elements ahead to prefetch in an array of `E`: enough to cover a trip between distant
/// cores, and few enough to leave the other side's lines alone.
#[inline(always)]
pub fn slots_ahead<E>() -> usize {
    (768 / size_of::<E>().max(1)).clamp(4, 24)
}

/// Hints that this core will soon read `count` elements from `start`. They need not be valid.
#[inline(always)]
pub fn prefetch_read<E>(start: *const E, count: usize) {
    lines(start, count).for_each(prefetch::to_read);
}

/// Finds out, the first time, whether [`prefetch_write`] can do anything. It is called from slow paths,
/// so that the fast ones need not.
pub fn enable_prefetch() {
    if PREFETCH {
        prefetch::detect();
    }
}

/// Hints that this core will soon write `count` elements from `start`. They need not be valid.
#[inline(always)]
pub fn prefetch_write<E>(start: *const E, count: usize) {
    if PREFETCH && prefetch::can_ask_to_write() {
        lines(start, count).for_each(prefetch::to_write);
    }
}

/// How far ahead in an array to prefetch for writing. It starts as not at all.
///
/// It is a hint that orders nothing, so it bypasses the shim.
#[derive(Debug, Default)]
pub struct Lookahead {
    /// Zero, unless the processor has the instruction.
    bytes: AtomicUsize,
}

impl Lookahead {
    /// Prefetches nothing.
    pub const fn new() -> Self {
        Self { bytes: AtomicUsize::new(0) }
    }

    /// Sets the distance to `count` elements of type `E`.
    pub fn set<E>(&self, count: usize) {
        enable_prefetch();
        let bytes = if prefetch::can_ask_to_write() { count * size_of::<E>() } else { 0 };
        if self.bytes.load(Relaxed) != bytes {
            self.bytes.store(bytes, Relaxed);
        }
    }

    /// Asks for the element that far past `element`. It may lie past the array, which costs less than
    /// to go round the end.
    #[inline(always)]
    pub fn prefetch<E>(&self, element: *const E) {
        let bytes = if PREFETCH && prefetch::EXISTS { self.bytes.load(Relaxed) } else { 0 };
        if bytes != 0 {
            lines(element.wrapping_byte_add(bytes), 1).for_each(prefetch::to_write);
        }
    }
}

/// An address in each line of the elements. Past the first kibibyte the processor is left to follow.
#[inline(always)]
fn lines<E>(start: *const E, count: usize) -> impl Iterator<Item = usize> {
    let bytes = if PREFETCH { (count * size_of::<E>()).min(1024) } else { 0 };
    (0..bytes.div_ceil(CACHE_LINE)).map(move |line| start.addr().wrapping_add(line * CACHE_LINE))
}

#[cfg(all(test, target_pointer_width = "64", not(ringway_without = "padding")))]
static_assertions::const_assert_eq!(align_of::<CachePadded<u8>>(), 128);
