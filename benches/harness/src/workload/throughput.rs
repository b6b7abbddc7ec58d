//! How many items a second pass through a queue.

use std::marker::PhantomData;
use std::ops::Range;

use anyhow::Result;

use crate::threads::{Job, Retry, race};
use crate::{Contender, Item, Sample, Shape, Tally, Workload};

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
        let produce = |tx: &mut C::Tx<T>, values: Range<u64>, retry: Retry| {
            for value in values.clone() {
                retry.push::<C, T>(tx, T::new(value));
            }
            Tally::sent_all(values)
        };
        let consume = |rx: &mut C::Rx<T>, quota: Range<u64>, retry: Retry| {
            let mut tally = Tally::default();
            for _ in quota {
                tally.receive(retry.pop::<C, T>(rx));
            }
            tally
        };
        let (txs, rxs) = C::open(self.0);
        rate(items, [share_out(txs, items, produce), share_out(rxs, items, consume)])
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
        let mut tally = Tally::sent_all(values.clone());
        for value in values {
            retry.push::<C, u64>(tx, value);
            tally.receive(retry.pop::<C, u64>(rx));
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
        let jobs = share_out(txs.into_iter().zip(rxs).collect(), items, Self::turns::<C>);
        Ok(Sample::rate(items, race(jobs)?))
    }
}

/// Makes a job of each handle, with an equal share of the items.
fn share_out<'a, H: Send + 'a>(
    handles: Vec<H>,
    items: u64,
    work: impl Fn(&mut H, Range<u64>, Retry) -> Tally + Copy + Send + 'a,
) -> Vec<Job<'a>> {
    let mut jobs = Vec::new();
    for (share, handle) in Shape::shares(items, handles.len()).zip(handles) {
        jobs.push(Job::new(handle, move |handle, retry| work(handle, share.clone(), retry)));
    }
    jobs
}

fn rate(items: u64, sides: [Vec<Job<'_>>; 2]) -> Result<Sample> {
    Ok(Sample::rate(items, race(sides.into_iter().flatten().collect())?))
}
