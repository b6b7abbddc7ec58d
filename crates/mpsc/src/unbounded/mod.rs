//! A queue that grows a block at a time, made by [`unbounded`](crate::unbounded()).
//!
//! Producers claim slots with a fetch-add, and never retry. Blocks start small, and grow to 16 KiB
//! while a backlog lasts. The consumer frees each as it leaves it, and goes back to small ones when it
//! has drained the queue. A producer that is paused between claiming its slot and writing it holds up
//! the consumer there.

mod block;
mod list;
mod pop;
mod position;
mod push;
mod reclaim;

pub(crate) use self::list::List;
use crate::ends;

/// An end that adds items. Clone it, or share it by reference.
///
/// ```
/// let (producer, consumer) = ringway_mpsc::unbounded();
/// let other = producer.clone();
/// std::thread::spawn(move || other.push(1)).join().unwrap();
/// producer.push_batch(&mut [2, 3].into());
/// assert_eq!(consumer.len(), 3);
/// ```
pub type Producer<T> = ends::Producer<List<T>>;

/// The one end that removes items.
///
/// ```
/// let (producer, mut consumer) = ringway_mpsc::unbounded();
/// (1..=3).for_each(|item| producer.push(item));
/// assert_eq!(consumer.pop(), Some(1));
/// let mut rest = Vec::new();
/// consumer.pop_batch(&mut rest, usize::MAX);
/// assert_eq!(rest, [2, 3]);
/// ```
pub type Consumer<T> = ends::Consumer<List<T>>;
