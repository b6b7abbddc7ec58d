//! A queue that never allocates, because the link lives in the item.
//!
//! It needs neither `std` nor an allocator. Put a [`Link`] in a struct, name it with
//! [`impl_linked!`](crate::impl_linked), and queue any [`Handle`] to the struct: a `Box`, an `Arc`
//! or a reference.
//!
//! ```
//! use ringway_mpsc::intrusive::{Link, Queue};
//!
//! struct Timer {
//!     link: Link,
//!     name: &'static str,
//! }
//! ringway_mpsc::impl_linked!(Timer, link);
//!
//! static DUE: Queue<&Timer> = Queue::new();
//! static TICK: Timer = Timer { link: Link::new(), name: "tick" };
//!
//! assert!(DUE.push(&TICK).is_ok());
//! assert!(DUE.push(&TICK).is_err(), "it is already queued");
//!
//! let mut consumer = DUE.consumer().unwrap();
//! assert_eq!(consumer.pop().unwrap().name, "tick");
//! ```

mod consumer;
mod handle;
mod link;
mod queue;

pub use consumer::Consumer;
pub use handle::Handle;
pub use link::{Link, Linked};
pub use queue::Queue;
