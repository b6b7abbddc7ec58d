//! How long a thread's call may wait.

use std::time::{Duration, Instant};

/// When a blocking call gives up.
#[derive(Clone, Copy)]
pub enum Limit {
    /// It is a `try_` call: exact, and free to overtake those who wait.
    Now,
    /// This long after it has found that it must wait.
    After(Duration),
    /// At this instant.
    Until(Instant),
    /// It waits for as long as it takes.
    Never,
}

impl Limit {
    /// Whether it is any limit but [`Now`](Self::Now).
    pub fn waits(&self) -> bool {
        !matches!(self, Self::Now)
    }

    /// The instant at which a wait that starts now ends. One too far off to represent is no limit.
    #[inline]
    pub fn deadline(&self) -> Option<Instant> {
        match *self {
            Self::After(timeout) => Instant::now().checked_add(timeout),
            Self::Until(deadline) => Some(deadline),
            Self::Now | Self::Never => None,
        }
    }
}

/// The earlier of two deadlines.
pub fn earliest(one: Option<Instant>, other: Option<Instant>) -> Option<Instant> {
    one.into_iter().chain(other).min()
}

/// Whether there is a deadline, and it has passed.
#[inline]
pub fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// The same, for a call that has begun to wait. Loom has no clock: there, such a wait runs out at once.
pub fn is_past(deadline: Option<Instant>) -> bool {
    cfg!(loom) && deadline.is_some() || has_passed(deadline)
}
