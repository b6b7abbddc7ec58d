//! One user of a queue, who keeps a record of what went in and what came out.

use std::collections::{HashSet, VecDeque};

use crate::audit::audit_joins;
use crate::{Consumer, Fault, Producer, Tag, audit};

/// A call on one end of a queue. A number is the size of the batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the method of that name on `Producer` or `Consumer`")]
pub enum Call {
    Push,
    TryPush,
    ForcePush,
    PushBatch(usize),
    PushSlice(usize),
    PushBatchAll(usize),
    PushSliceAll(usize),
    Send(usize),
    Pop,
    TryPop,
    PopBatch(usize),
    PopSlice(usize),
    Recv(usize),
}

impl Call {
    /// Whether a producer makes this call.
    pub fn produces(self) -> bool {
        use Call::*;
        !matches!(self, Pop | TryPop | PopBatch(_) | PopSlice(_) | Recv(_))
    }

    /// The fewest items that it moves, if it moves any.
    pub fn least(self) -> usize {
        match self {
            Self::PushBatchAll(n) | Self::PushSliceAll(n) => n,
            _ => 1,
        }
    }

    /// The most items that it can move.
    pub fn size(self) -> usize {
        use Call::*;
        match self {
            Push | TryPush | ForcePush | Pop | TryPop => 1,
            PushBatch(n) | PushSlice(n) | Send(n) | PopBatch(n) | PopSlice(n) | Recv(n) => n,
            PushBatchAll(n) | PushSliceAll(n) => n,
        }
    }
}

/// Something that carries a [`Tag`] through a queue. Unless it is `Copy`, its slices are batches.
pub trait Item: From<Tag> + Send {
    /// The tag that it was made from.
    fn tag(&self) -> Tag;

    /// Moves the front of `items` in with the slice call.
    fn push_slice(end: &mut dyn Producer<Self>, items: &mut VecDeque<Self>) -> usize {
        end.push_batch(items)
    }

    /// Moves all of `items` in with the slice call, or none.
    fn push_slice_all(end: &mut dyn Producer<Self>, items: &mut VecDeque<Self>) -> bool {
        end.push_batch_all(items)
    }

    /// Fills the empty `items` with the slice call.
    fn pop_slice(end: &mut dyn Consumer<Self>, items: &mut Vec<Self>, max: usize) -> usize {
        end.pop_batch(items, max)
    }
}

impl Item for Box<Tag> {
    fn tag(&self) -> Tag {
        **self
    }
}

impl Item for Tag {
    fn tag(&self) -> Tag {
        *self
    }

    fn push_slice(end: &mut dyn Producer<Self>, items: &mut VecDeque<Self>) -> usize {
        let count = end.push_slice(items.make_contiguous());
        items.drain(..count).len()
    }

    fn push_slice_all(end: &mut dyn Producer<Self>, items: &mut VecDeque<Self>) -> bool {
        end.push_slice_all(items.make_contiguous()).then(|| items.clear()).is_some()
    }

    fn pop_slice(end: &mut dyn Consumer<Self>, items: &mut Vec<Self>, max: usize) -> usize {
        items.resize(max, Tag::default());
        let count = end.pop_slice(items);
        items.truncate(count);
        count
    }
}

/// Makes calls on the ends that it holds.
pub(crate) struct Client<'q, I = Tag> {
    pub producer: Option<Box<dyn Producer<I> + 'q>>,
    pub consumer: Option<Box<dyn Consumer<I> + 'q>>,
    /// The tag of the next item to go in.
    pub next: Tag,
    /// What came out, by a pop or by eviction.
    pub seen: Vec<Tag>,
    /// The items that went in behind another of the same whole batch.
    joined: Vec<Tag>,
}

impl<I: Item> Client<'_, I> {
    /// A client with no ends yet. The clients of one queue are numbered from zero.
    pub fn new(id: usize) -> Self {
        let next = Tag { producer: id as u32, index: 0 };
        Self { producer: None, consumer: None, next, seen: Vec::new(), joined: Vec::new() }
    }

    /// Whether it holds the end that `call` needs.
    pub fn can(&self, call: Call) -> bool {
        if call.produces() { self.producer.is_some() } else { self.consumer.is_some() }
    }

    /// Makes the call, and returns how many items it moved.
    pub fn call(&mut self, call: Call) -> usize {
        if call.produces() { self.produce(call) } else { self.consume(call) }
    }

    /// The queue's length, if it has one.
    pub fn queue_len(&self) -> Option<usize> {
        match &self.producer {
            Some(producer) => producer.gauges().len,
            None => self.consumer.as_ref()?.gauges().len,
        }
    }

    fn produce(&mut self, call: Call) -> usize {
        let end = &mut **self.producer.as_mut().expect("the client holds a producer");
        let first = self.next;
        let tags = (first.index..).take(call.size()).map(|index| Tag { index, ..first });
        let batch = || tags.clone().map(I::from).collect();
        let single = |result: Result<(), I>| match result {
            Ok(()) => (1, VecDeque::new()),
            Err(item) => (0, VecDeque::from([item])),
        };
        let (moved, rest) = match call {
            Call::Push => single(end.push(first.into())),
            Call::TryPush => single(end.try_push(first.into())),
            Call::ForcePush => single(
                end.force_push(first.into()).map(|old| self.seen.extend(old.map(|old| old.tag()))),
            ),
            _ => {
                let mut items = batch();
                let moved = match call {
                    Call::PushBatch(_) => end.push_batch(&mut items),
                    Call::PushSlice(_) => I::push_slice(end, &mut items),
                    Call::PushBatchAll(n) => n * usize::from(end.push_batch_all(&mut items)),
                    Call::PushSliceAll(n) => n * usize::from(I::push_slice_all(end, &mut items)),
                    _ => end.send(&mut items),
                };
                (moved, items)
            }
        };
        self.joined.extend(tags.clone().take(moved.min(call.least())).skip(1));
        assert!(rest.iter().map(I::tag).eq(tags.skip(moved)), "{call:?} kept the wrong items");
        self.next.index += moved as u32;
        moved
    }

    fn consume(&mut self, call: Call) -> usize {
        let end = &mut **self.consumer.as_mut().expect("the client holds a consumer");
        let mut items = Vec::new();
        let moved = match call {
            Call::PopBatch(max) => end.pop_batch(&mut items, max),
            Call::PopSlice(max) => I::pop_slice(end, &mut items, max),
            Call::Recv(max) => end.recv(&mut items, max),
            _ => {
                items.extend(if call == Call::Pop { end.pop() } else { end.try_pop() });
                items.len()
            }
        };
        assert!(moved == items.len() && moved <= call.size(), "{call:?} miscounted: {moved}");
        self.seen.extend(items.iter().map(I::tag));
        moved
    }
}

/// Audits the records of all the clients of a drained queue, and returns how many items passed.
pub(crate) fn audit_clients<I>(mut clients: Vec<Client<'_, I>>) -> Result<usize, Fault> {
    clients.sort_by_key(|client| client.next.producer);
    let sent: Vec<_> = clients.iter().map(|client| client.next.index).collect();
    let logs: Vec<_> = clients.iter().map(|client| &client.seen[..]).collect();
    audit(&sent, &logs)?;
    let joined: HashSet<_> = clients.iter().flat_map(|client| &client.joined).copied().collect();
    if !joined.is_empty() {
        logs.iter().try_for_each(|log| audit_joins(&joined, log))?;
    }
    Ok(logs.iter().map(|log| log.len()).sum())
}
