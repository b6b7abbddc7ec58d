//! Waiting for one of several operations.

mod arm;
pub mod macros;
mod operation;
mod order;
mod run;
mod token;

use std::fmt;
use std::time::{Duration, Instant};

use ringway_channel::wait::Limit;

use self::arm::Arm;
pub use self::operation::SelectedOperation;
use self::order::Order;
use self::run::{Chosen, Entry, Plan, Registration};
use crate::error::*;
use crate::{Receiver, Sender};

/// A list of sends and receives, of which one is chosen. Unlike [`select!`](crate::select!), it can be
/// put together at run time.
///
/// An operation is ready if it would not block, which includes failing on a closed channel. Among
/// several that are ready, each is as likely to be chosen as any other.
///
/// - The `select` calls begin the operation, and return a [`SelectedOperation`] to complete.
/// - The `ready` calls only return its index. It may not be ready any more by the time that it is
///   tried, so use a `try_` call in a loop.
///
/// A selection waits by the [strategy](crate::WaitStrategy) of one of its handles.
///
/// ```
/// use ringway_any_channel::{Select, unbounded};
///
/// let (senders, receivers): (Vec<_>, Vec<_>) = (0..3).map(|_| unbounded()).unzip();
/// senders[1].send('b').unwrap();
///
/// let mut select = Select::new();
/// for receiver in &receivers {
///     select.recv(receiver);
/// }
/// let operation = select.select();
/// let index = operation.index();
/// assert_eq!((index, operation.recv(&receivers[index])), (1, Ok('b')));
/// ```
#[derive(Clone)]
pub struct Select<'a> {
    entries: Vec<Entry<'a>>,
    next_index: usize,
    order: Order,
}

// SAFETY: a selection moves items about as plain bytes, and neither uses nor drops one. Only completing
// an operation gives access to an item, and that takes a reference to the handle.
unsafe impl Send for Select<'_> {}
// SAFETY: a shared selection can only be cloned.
unsafe impl Sync for Select<'_> {}

impl<'a> Select<'a> {
    /// Makes an empty list.
    pub fn new() -> Self {
        Self { entries: Vec::new(), next_index: 0, order: Order::Fair }
    }

    /// Makes an empty list that chooses, among the operations that are ready, the one added first.
    pub fn new_biased() -> Self {
        Self { order: Order::Biased, ..Self::new() }
    }

    /// Adds a send, and returns its index.
    pub fn send<T>(&mut self, s: &'a Sender<T>) -> usize {
        self.add(s)
    }

    /// Adds a receive, and returns its index.
    pub fn recv<T>(&mut self, r: &'a Receiver<T>) -> usize {
        self.add(r)
    }

    /// Removes an operation. Its index is not used again.
    ///
    /// # Panics
    ///
    /// If there is no operation with that index.
    #[track_caller]
    pub fn remove(&mut self, index: usize) {
        match self.entries.iter().position(|entry| entry.index == index) {
            Some(position) => drop(self.entries.remove(position)),
            None => panic!("this `Select` has no operation with the index {index}"),
        }
    }

    /// Begins an operation that is ready. It does not block.
    ///
    /// A receive at a rendezvous may so meet another selection, whose message it waits for when it is
    /// [completed](SelectedOperation::recv).
    pub fn try_select(&mut self) -> Result<SelectedOperation<'a>, TrySelectError> {
        self.begin(Limit::Now).ok_or(TrySelectError)
    }

    /// Begins an operation. It **blocks** until one is ready.
    ///
    /// # Panics
    ///
    /// If the list is empty.
    #[track_caller]
    pub fn select(&mut self) -> SelectedOperation<'a> {
        self.check_not_empty();
        self.begin(Limit::Never).expect("there is no deadline")
    }

    /// Like [`select`](Self::select), but **blocks** for at most `timeout`. The list may be empty.
    pub fn select_timeout(
        &mut self,
        timeout: Duration,
    ) -> Result<SelectedOperation<'a>, SelectTimeoutError> {
        self.begin(Limit::After(timeout)).ok_or(SelectTimeoutError)
    }

    /// Like [`select`](Self::select), but **blocks** no later than `deadline`. The list may be empty.
    pub fn select_deadline(
        &mut self,
        deadline: Instant,
    ) -> Result<SelectedOperation<'a>, SelectTimeoutError> {
        self.begin(Limit::Until(deadline)).ok_or(SelectTimeoutError)
    }

    /// The index of an operation that is ready. It does not block.
    pub fn try_ready(&mut self) -> Result<usize, TryReadyError> {
        self.find_ready(Limit::Now).ok_or(TryReadyError)
    }

    /// The index of an operation that is ready. It **blocks** until there is one.
    ///
    /// # Panics
    ///
    /// If the list is empty.
    #[track_caller]
    pub fn ready(&mut self) -> usize {
        self.check_not_empty();
        self.find_ready(Limit::Never).expect("there is no deadline")
    }

    /// Like [`ready`](Self::ready), but **blocks** for at most `timeout`. The list may be empty.
    pub fn ready_timeout(&mut self, timeout: Duration) -> Result<usize, ReadyTimeoutError> {
        self.find_ready(Limit::After(timeout)).ok_or(ReadyTimeoutError)
    }

    /// Like [`ready`](Self::ready), but **blocks** no later than `deadline`. The list may be empty.
    pub fn ready_deadline(&mut self, deadline: Instant) -> Result<usize, ReadyTimeoutError> {
        self.find_ready(Limit::Until(deadline)).ok_or(ReadyTimeoutError)
    }

    fn add(&mut self, arm: &'a dyn Arm) -> usize {
        self.entries.push(Entry { arm, index: self.next_index });
        self.next_index += 1;
        self.next_index - 1
    }

    #[track_caller]
    fn check_not_empty(&self) {
        assert!(!self.entries.is_empty(), "a `Select` with no operations would wait for ever");
    }

    fn begin(&mut self, limit: Limit) -> Option<SelectedOperation<'a>> {
        let (plan, entries) = (Plan::new(self.order, limit), &mut self.entries);
        // A `try_select` leaves the wait for a promised item to the operation.
        let (at, token) =
            if plan.waits { plan.run(entries, sleep) } else { plan.choose(entries, sleep) }?;
        Some(SelectedOperation {
            entry: entries[at],
            token: Some(token),
            parcel: plan.parcel.get(),
        })
    }

    fn find_ready(&mut self, limit: Limit) -> Option<usize> {
        let plan = Plan { begins: false, ..Plan::new(self.order, limit) };
        plan.run(&mut self.entries, sleep).map(|(position, _)| self.entries[position].index)
    }
}

fn sleep(plan: &Plan, entries: &[Entry<'_>]) -> Option<Chosen> {
    plan.sleep(entries, &mut Vec::from_iter(entries.iter().map(|_| Registration::default())))
}

impl Default for Select<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Select<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("Select { .. }")
    }
}
