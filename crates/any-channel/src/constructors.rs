//! The functions that make a channel.

use std::time::{Duration, Instant};

use ringway_channel::wait::Limit;
use ringway_channel::{Bounded, channel, timer_receiver};

use crate::channel::Any;
use crate::flavor::{AnyFlavor, Kind, Reservable};
use crate::rendezvous::Rendezvous;
use crate::timer::{Timer, TimerOf};
use crate::{Receiver, Sender};

/// Makes a channel that holds exactly `capacity` items.
///
/// With a capacity of 0 it is a rendezvous: a send waits until a receive takes its item.
///
/// # Panics
///
/// If `capacity` is too large to allocate.
///
/// # Examples
///
/// ```
/// let (sender, receiver) = ringway_any_channel::bounded(0);
/// assert!(sender.try_send(1).is_err(), "nobody is receiving");
/// std::thread::spawn(move || sender.send(2));
/// assert_eq!(receiver.recv(), Ok(2));
/// ```
#[track_caller]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    if capacity == 0 {
        return without_slots(|| Kind::Rendezvous(Rendezvous::new()));
    }
    let flavor = |ring| AnyFlavor::new(Kind::Ring(Reservable::new(ring)));
    // SAFETY: the flavour keeps the ring.
    unsafe { Bounded::channel_in::<Any<T>>(capacity, flavor) }
}

/// Makes a channel that is never full.
///
/// ```
/// let (sender, receiver) = ringway_any_channel::unbounded();
/// (0..1000).try_for_each(|item| sender.send(item)).unwrap();
/// assert_eq!(receiver.len(), 1000);
/// ```
pub fn unbounded<T>() -> (Sender<T>, Receiver<T>) {
    without_slots(|| Kind::Segments(Default::default()))
}

/// Makes a receiver that gets one item, `duration` from now: the instant at which it was due.
///
/// Its capacity is 1, and it stays connected. A duration too long to represent gives [`never()`].
///
/// ```
/// use std::time::{Duration, Instant};
///
/// let start = Instant::now();
/// let due = ringway_any_channel::after(Duration::from_millis(1)).recv().unwrap();
/// assert!(due >= start + Duration::from_millis(1));
/// ```
pub fn after(duration: Duration) -> Receiver<Instant> {
    Timer::receiver(Limit::After(duration), None)
}

/// Like [`after`], for the instant `when`. One in the past is ready at once.
///
/// ```
/// let now = std::time::Instant::now();
/// assert_eq!(ringway_any_channel::at(now).try_recv(), Ok(now));
/// ```
pub fn at(when: Instant) -> Receiver<Instant> {
    Timer::receiver(Limit::Until(when), None)
}

/// Makes a receiver that gets an item every `duration`: the instant at which it was due.
///
/// Its capacity is 1, so ticks do not pile up. They keep the beat while a receiver is waiting for them. After
/// one that is received late, the next is due `duration` later. It stays connected, and a duration too long
/// to represent gives [`never()`].
///
/// ```
/// use std::time::Duration;
///
/// let clock = ringway_any_channel::tick(Duration::from_millis(1));
/// let [first, second] = [(); 2].map(|()| clock.recv().unwrap());
/// assert!(second - first >= Duration::from_millis(1));
/// ```
pub fn tick(duration: Duration) -> Receiver<Instant> {
    Timer::receiver(Limit::After(duration), Some(duration))
}

/// Makes a receiver that never gets an item and is never disconnected, even by `close`. Its capacity is
/// 0, and it allocates nothing. It switches an arm of a [`select!`](crate::select!) off.
///
/// ```
/// use ringway_any_channel::{Receiver, TryRecvError, never};
///
/// static OFF: Receiver<u8> = never();
/// assert_eq!(OFF.try_recv(), Err(TryRecvError::Empty));
/// ```
pub const fn never<T>() -> Receiver<T> {
    timer_receiver(TimerOf::NEVER)
}

#[inline(never)]
fn without_slots<T>(kind: fn() -> Kind<T>) -> (Sender<T>, Receiver<T>) {
    channel::<Any<T>>(|| AnyFlavor::new(kind()))
}
