//! How a call that never waits becomes an exact one.
//!
//! Every queue has *attempts*, which look at one slot and give up if it is not ready, and a way to
//! ask *why*, which reads the other side's position. An exact call repeats the attempt for as long as
//! the reason is [`Miss::Busy`]. A channel asks the same question before it sleeps.

use crate::pause::Backoff;

/// Why an attempt to push or pop moved nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// The queue was full for a push, or empty for a pop. Whoever changes that makes a `SeqCst` write
    /// after this answer's loads.
    WouldBlock,
    /// Neither: another call is half done, or the queue has changed since the attempt.
    Busy,
    /// The queue is closed and, for a pop, empty.
    Closed,
}

/// Follows a failed attempt: repeats it while `why` says that the queue is busy.
#[inline(always)]
pub fn retry_while_busy<R>(
    why: impl Fn() -> Miss,
    attempt: impl FnMut() -> Option<R>,
) -> Result<R, Miss> {
    match why() {
        Miss::Busy => wait_out(why, attempt),
        settled => Err(settled),
    }
}

#[cold]
#[inline(never)]
fn wait_out<R>(why: impl Fn() -> Miss, mut attempt: impl FnMut() -> Option<R>) -> Result<R, Miss> {
    let mut backoff = Backoff::new();
    loop {
        if let Some(done) = attempt() {
            return Ok(done);
        }
        match why() {
            Miss::Busy => backoff.wait(),
            settled => return Err(settled),
        }
    }
}
