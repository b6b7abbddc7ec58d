//! Which capacities a bounded queue accepts.

use core::fmt;

/// The largest capacity. It leaves a position enough spare bits to tell laps apart.
const MAX_CAPACITY: usize = usize::MAX >> 4;

/// A queue could not be given the capacity that was asked for.
///
/// The capacity was zero, or too large to address, or the allocator had no room for it. The message
/// says which.
///
/// ```
/// let error = ringway_mpmc::Queue::<u8>::try_new(usize::MAX).unwrap_err();
/// assert!(error.to_string().contains("too large"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CapacityError(Reason);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    Zero,
    TooLarge,
    #[cfg(feature = "alloc")]
    OutOfMemory,
}

pub(crate) const TOO_LARGE: CapacityError = CapacityError(Reason::TooLarge);
#[cfg(feature = "alloc")]
pub(crate) const OUT_OF_MEMORY: CapacityError = CapacityError(Reason::OutOfMemory);

impl CapacityError {
    const fn message(self) -> &'static str {
        match self.0 {
            Reason::Zero => "queue capacity must be at least 1",
            Reason::TooLarge => "queue capacity is too large",
            #[cfg(feature = "alloc")]
            Reason::OutOfMemory => "queue capacity is too large for the memory available",
        }
    }
}

impl fmt::Display for CapacityError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for CapacityError {}

/// Accepts a capacity from 1 to a sixteenth of the address space.
pub const fn check_capacity(capacity: usize) -> Result<(), CapacityError> {
    match capacity {
        0 => Err(CapacityError(Reason::Zero)),
        1..=MAX_CAPACITY => Ok(()),
        _ => Err(TOO_LARGE),
    }
}

/// Turns the result of a fallible constructor into that of its panicking twin.
#[track_caller]
pub fn or_panic<T>(result: Result<T, CapacityError>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// Refuses an impossible `N` when the program is compiled.
pub const fn assert_capacity<const N: usize>() {
    const {
        if let Err(error) = check_capacity(N) {
            panic!("{}", error.message());
        }
    }
}
