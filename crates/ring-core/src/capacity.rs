//! Which capacities a bounded queue accepts.

use core::fmt;

use ringway_primitives::seq::Seq;

/// The largest capacity. It leaves a position enough spare bits to tell laps apart.
const MAX_CAPACITY: usize = Seq::MAX as usize >> 4;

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
    #[allow(dead_code, reason = "not every build can allocate")]
    OutOfMemory,
}

impl CapacityError {
    const fn message(self) -> &'static str {
        match self.0 {
            Reason::Zero => "queue capacity must be at least 1",
            Reason::TooLarge => "queue capacity is too large",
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
#[inline]
const fn check_capacity(capacity: usize) -> Result<(), CapacityError> {
    match capacity {
        0 => Err(CapacityError(Reason::Zero)),
        1..=MAX_CAPACITY => Ok(()),
        _ => Err(CapacityError(Reason::TooLarge)),
    }
}

/// Checks `capacity`, and then has `allocate` make room for that many.
#[cfg(all(feature = "alloc", any(target_has_atomic = "ptr", feature = "portable-atomic")))]
#[inline]
pub fn with_capacity<P>(
    capacity: usize,
    allocate: impl FnOnce(usize) -> Result<P, ringway_primitives::memory::AllocError>,
) -> Result<P, CapacityError> {
    use ringway_primitives::memory::AllocError;

    check_capacity(capacity)?;
    allocate(capacity).map_err(|error| match error {
        AllocError::TooLarge => CapacityError(Reason::TooLarge),
        AllocError::Refused(_) => CapacityError(Reason::OutOfMemory),
    })
}

/// Turns the result of a fallible constructor into that of its panicking twin.
#[track_caller]
#[inline]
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
