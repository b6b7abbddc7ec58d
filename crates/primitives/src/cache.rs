//! Keeping data on the right cache line, and fetching it early.

use core::ops::{Deref, DerefMut};

use crate::tuning::PREFETCH;

/// The unit in which cores exchange memory, on most processors.
pub const CACHE_LINE: usize = 64;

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

/// Defines a prefetch: one instruction on x86-64, nothing on targets where it is unmeasured.
macro_rules! prefetch {
    ($(#[$doc:meta])* $name:ident, $instruction:literal) => {
        $(#[$doc])*
        #[inline(always)]
        pub fn $name<T>(address: *const T) {
            if PREFETCH {
                #[cfg(all(target_arch = "x86_64", not(miri)))]
                // SAFETY: a prefetch changes no memory and does not fault, whatever the address.
                unsafe {
                    core::arch::asm!(
                        $instruction,
                        in(reg) address.addr(),
                        options(nomem, nostack, preserves_flags),
                    );
                }
                let _ = address;
            }
        }
    };
}

prefetch! {
    /// Hints that this core will soon read the line at `address`, which need not be valid.
    prefetch_read, "prefetcht0 [{}]"
}

prefetch! {
    /// Hints that this core will soon write the line at `address`, which need not be valid.
    prefetch_write, "prefetchw [{}]"
}

#[cfg(all(test, target_pointer_width = "64", not(ringway_without = "padding")))]
static_assertions::const_assert_eq!(align_of::<CachePadded<u8>>(), 128);
