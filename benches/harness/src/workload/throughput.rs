//! How many items a second pass through a queue.

use std::marker::PhantomData;
use std::ops::Range;

use anyhow::Result;

use crate::threads::{Alone, Job, Retry, race};
use crate::{Calls, Contender, Item, Sample, Shape, Tally, Workload};

/// Producers push and consumers pop, one item a call, as fast as they can.
pub struct Stream<T = u64>(Shape, PhantomData<T>);

impl Stream {
    /// A stream of `u64`s.
    pub const fn new(shape: Shape) -> Self {
        Self::of(shape)
    }
}

impl<T> Stream<T> {
    /// A stream of `T`s.
    pub const fn of(shape: Shape) -> Self {
        Self(shape, PhantomData)
    }
}

impl<T> Clone for Stream<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Stream<T> {}

impl<T: Item> Workload for Stream<T> {
    fn shape(self) -> Shape {
        self.0
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (txs, rxs) = C::open(self.0);
        rate(
            items,
            [share_out(txs, items, produce::<C, T>), share_out(rxs, items, consume::<C, T>)],
        )
    }
}

pub(super) fn produce<C: Contender, T: Item>(
    tx: &mut C::Tx<T>,
    values: Range<u64>,
    retry: Retry,
) -> Tally {
    for value in values.clone() {
        retry.push::<C, T>(tx, T::new(value));
    }
    Tally::sent_all(values)
}

pub(super) fn consume<C: Contender, T: Item>(
    rx: &mut C::Rx<T>,
    quota: Range<u64>,
    retry: Retry,
) -> Tally {
    let mut tally = Tally::default();
    for _ in quota {
        tally.receive(retry.pop::<C, T>(rx));
    }
    tally
}

/// A stream of this many items between two threads that never meet: the ring has twice as many
/// slots, and starts half full.
#[derive(Clone, Copy)]
pub struct Apart(pub usize);

impl Workload for Apart {
    fn shape(self) -> Shape {
        Shape::PAIR.with_capacity(2 * self.0)
    }

    fn fixed_items(self) -> Option<u64> {
        Some(self.0 as u64)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let mut ends = self.shape().open_pair::<C>();
        // One lap first, so that no page is touched for the first time while the clock runs.
        PushPop::turns::<C>(&mut ends, 0..self.shape().capacity as u64, Retry::Spin).check()?;
        let (mut tx, rx) = ends;
        // The consumer outlives its job, to check what the producer left in the ring.
        let mut rx = Alone(rx);
        let backlog = produce::<C, u64>(&mut tx, 0..items, Retry::Spin);
        let mut pushed = Tally::default();
        let producer = Job::new(tx, |tx, retry| {
            pushed = produce::<C, u64>(tx, items..2 * items, retry);
            backlog
        });
        let consumer = Job::new(&mut rx.0, |rx, retry| consume::<C, u64>(rx, 0..items, retry));
        let elapsed = race(vec![producer, consumer])?;
        pushed.merge(consume::<C, u64>(&mut rx.0, 0..items, Retry::Spin)).check()?;
        Ok(Sample::rate(items, elapsed))
    }
}

/// Like [`Stream`], but each call offers or asks for [`Slices::LEN`] items.
#[derive(Clone, Copy)]
pub struct Slices(pub Shape);

impl Slices {
    /// The items in a slice.
    pub const LEN: usize = 64;

    #[inline]
    fn next_len(left: &Range<u64>) -> usize {
        (left.end - left.start).min(Self::LEN as u64) as usize
    }

    fn produce<C: Contender>(tx: &mut C::Tx<u64>, values: Range<u64>, retry: Retry) -> Tally {
        let mut left = values.clone();
        while !left.is_empty() {
            let slice: [u64; Self::LEN] = std::array::from_fn(|index| left.start + index as u64);
            let mut unsent = &slice[..Self::next_len(&left)];
            left.start += unsent.len() as u64;
            while !unsent.is_empty() {
                match C::push_slice(tx, unsent) {
                    0 => retry.wait(),
                    sent => unsent = &unsent[sent..],
                }
            }
        }
        Tally::sent_all(values)
    }

    fn consume<C: Contender>(rx: &mut C::Rx<u64>, mut left: Range<u64>, retry: Retry) -> Tally {
        let mut tally = Tally::default();
        let mut room = [0; Self::LEN];
        while !left.is_empty() {
            let received = C::pop_slice(rx, &mut room[..Self::next_len(&left)]);
            if received == 0 {
                retry.wait();
            }
            room[..received].iter().for_each(|&value| tally.receive(value));
            left.start += received as u64;
        }
        tally
    }
}

impl Workload for Slices {
    fn shape(self) -> Shape {
        self.0
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (txs, rxs) = C::open(self.0);
        let producers = share_out(txs, items, Self::produce::<C>);
        rate(items, [producers, share_out(rxs, items, Self::consume::<C>)])
    }
}

/// This many threads each push an item and then pop one.
#[derive(Clone, Copy)]
pub struct PushPop(pub usize);

impl PushPop {
    pub(super) fn turns<C: Contender>(
        (tx, rx): &mut (C::Tx<u64>, C::Rx<u64>),
        values: Range<u64>,
        retry: Retry,
    ) -> Tally {
        let calls = Calls::<C>::default();
        let mut tally = Tally::sent_all(values.clone());
        for value in values {
            calls.send(tx, value, retry);
            tally.receive(calls.receive(rx, retry));
        }
        tally
    }
}

impl Workload for PushPop {
    fn shape(self) -> Shape {
        Shape::new(self.0, self.0)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (txs, rxs) = C::open(self.shape());
        let jobs = share_out(txs.into_iter().zip(rxs), items, Self::turns::<C>);
        Ok(Sample::rate(items, race(jobs)?))
    }
}

/// Makes a job of each handle, with an equal share of the items.
fn share_out<'a, H: Send + 'a>(
    handles: impl IntoIterator<Item = H, IntoIter: ExactSizeIterator>,
    items: u64,
    work: impl Fn(&mut H, Range<u64>, Retry) -> Tally + Copy + Send + 'a,
) -> Vec<Job<'a>> {
    let handles = handles.into_iter();
    let mut jobs = Vec::new();
    for (share, handle) in Shape::shares(items, handles.len()).zip(handles) {
        jobs.push(Job::new(handle, move |handle, retry| work(handle, share.clone(), retry)));
    }
    jobs
}

fn rate(items: u64, sides: [Vec<Job<'_>>; 2]) -> Result<Sample> {
    Ok(Sample::rate(items, race(sides.into_iter().flatten().collect())?))
}
