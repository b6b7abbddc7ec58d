//! The prefetch instructions: x86-64's, and none on targets where they are unmeasured.

pub(crate) use imp::{EXISTS, can_ask_to_write, detect, to_read, to_write};

#[cfg(all(target_arch = "x86_64", not(any(miri, target_env = "sgx"))))]
mod imp {
    use core::arch::asm;
    use core::arch::x86_64::__cpuid;
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

    pub(crate) const EXISTS: bool = true;

    const UNKNOWN: u8 = 0;
    const ABSENT: u8 = 1;
    const PRESENT: u8 = 2;

    /// `prefetchw` is not part of the baseline, so the processor is asked, once.
    static PREFETCHW: AtomicU8 = AtomicU8::new(UNKNOWN);

    #[inline(always)]
    pub(crate) fn can_ask_to_write() -> bool {
        PREFETCHW.load(Relaxed) == PRESENT
    }

    pub(crate) fn detect() {
        if PREFETCHW.load(Relaxed) == UNKNOWN {
            #[allow(unused_unsafe, reason = "later versions of Rust make it safe")]
            // SAFETY: every x86-64 processor has `cpuid`, and this leaf: it is where long mode shows.
            let has_it = unsafe { __cpuid(0x8000_0001) }.ecx & (1 << 8) != 0;
            PREFETCHW.store(if has_it { PRESENT } else { ABSENT }, Relaxed);
        }
    }

    #[inline(always)]
    pub(crate) fn to_read(address: usize) {
        // SAFETY: a prefetch changes no memory and does not fault, whatever the address.
        unsafe {
            asm!("prefetcht0 [{}]", in(reg) address, options(nomem, nostack, preserves_flags))
        };
    }

    /// For use after [`can_ask_to_write`].
    #[inline(always)]
    pub(crate) fn to_write(address: usize) {
        // SAFETY: as above, and the callers have checked that the processor has the instruction.
        unsafe {
            asm!("prefetchw [{}]", in(reg) address, options(nomem, nostack, preserves_flags))
        };
    }
}

#[cfg(not(all(target_arch = "x86_64", not(any(miri, target_env = "sgx")))))]
mod imp {
    pub(crate) const EXISTS: bool = false;

    pub(crate) fn can_ask_to_write() -> bool {
        false
    }

    pub(crate) fn detect() {}

    pub(crate) fn to_read(_address: usize) {}

    pub(crate) fn to_write(_address: usize) {}
}
