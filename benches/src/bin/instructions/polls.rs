//! Rounds of async calls, polled by hand so that no executor is counted.

use std::cell::Cell;
use std::hint::black_box;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::task::{Context, Poll, Wake, Waker};

use ringway_bench_harness::{Shape, Tally};
use ringway_benches::tasks::{AsyncContender, Outcome, poll};

use crate::rows::Entry;

/// A send and a receive, both ready at their first poll.
pub fn ready<C: AsyncContender>() -> Entry {
    Entry::new(C::NAME, |rounds| {
        let (txs, rxs) = C::open(Shape::PAIR);
        let (mut tx, mut rx) = (txs.into_first(), rxs.into_first());
        let waker = Woken::default().waker(0);
        let cx = &mut Context::from_waker(&waker);
        let mut tally = Tally::sent_all(0..rounds);
        for value in 0..rounds {
            send::<C>(black_box(&mut tx), value, cx);
            let Poll::Ready(item) = recv::<C>(black_box(&mut rx), cx) else {
                panic!("there is an item")
            };
            tally.receive(item);
        }
        tally
    })
}

/// A receive waits, a send wakes it, and it is polled again.
pub fn woken<C: AsyncContender>() -> Entry {
    Entry::new(C::NAME, |rounds| {
        let (txs, rxs) = C::open(Shape::PAIR);
        let (mut tx, mut rx) = (txs.into_first(), rxs.into_first());
        let woken = Woken::default();
        let waker = woken.waker(0);
        let cx = &mut Context::from_waker(&waker);
        let mut tally = Tally::sent_all(0..rounds);
        for value in 0..rounds {
            let mut receive = pin!(C::recv(black_box(&mut rx)));
            assert!(poll(receive.as_mut(), cx).is_pending(), "the channel is empty");
            send::<C>(black_box(&mut tx), value, cx);
            assert!(woken.next().is_some(), "a send wakes the receiver");
            let Poll::Ready(item) = poll(receive, cx) else { panic!("there is an item") };
            tally.receive(item.delivered());
        }
        tally
    })
}

/// Eight senders wait on one slot: a receive, then a poll of whoever was woken, who sends again.
pub fn eight_senders<C: AsyncContender>() -> Entry {
    const SENDERS: usize = 8;

    Entry::new(C::NAME, |rounds| {
        let (txs, rxs) = C::open(Shape::new(SENDERS, 1).with_capacity(1));
        let (mut txs, mut rx) = (Vec::from_iter(txs), rxs.into_first());
        let next_value = Cell::new(0);
        let keep_sending = async |tx: &mut C::Tx| {
            while next_value.get() < rounds {
                C::send(tx, next_value.replace(next_value.get() + 1)).await.delivered();
            }
            // A late wake may have it polled again.
            std::future::pending::<()>().await;
        };
        let mut senders = Vec::from_iter(txs.iter_mut().map(|tx| Box::pin(keep_sending(tx))));
        let woken = Woken::default();
        let wakers = Vec::from_iter((0..SENDERS).map(|task| woken.waker(task)));
        wakers.iter().for_each(Waker::wake_by_ref);
        let waker = Woken::default().waker(0);
        let cx = &mut Context::from_waker(&waker);
        let mut tally = Tally::sent_all(0..rounds);
        let mut left = rounds;
        while left > 0 {
            while let Some(task) = woken.next() {
                let _ = poll(senders[task].as_mut(), &mut Context::from_waker(&wakers[task]));
            }
            // There is an item, but a receiver may give up its turn first.
            if let Poll::Ready(item) = recv::<C>(black_box(&mut rx), cx) {
                tally.receive(item);
                left -= 1;
            }
        }
        tally
    })
}

#[inline(never)]
fn send<C: AsyncContender>(tx: &mut C::Tx, value: u64, cx: &mut Context<'_>) {
    let Poll::Ready(sent) = pin!(C::send(tx, value)).poll(cx) else { panic!("there is room") };
    sent.delivered();
}

#[inline(never)]
fn recv<C: AsyncContender>(rx: &mut C::Rx, cx: &mut Context<'_>) -> Poll<u64> {
    pin!(C::recv(rx)).poll(cx).map(Outcome::delivered)
}

/// The tasks that have been woken, a bit for each. One thread uses it, so nothing is ordered.
#[derive(Clone, Default)]
struct Woken(Arc<AtomicU32>);

impl Woken {
    /// A waker that counts its references, as an executor's does.
    fn waker(&self, task: usize) -> Waker {
        Arc::new(Task { woken: self.clone(), bit: 1 << task }).into()
    }

    #[inline(always)]
    fn next(&self) -> Option<usize> {
        let bits = self.0.load(Relaxed);
        self.0.store(bits & bits.wrapping_sub(1), Relaxed);
        (bits != 0).then(|| bits.trailing_zeros() as usize)
    }
}

struct Task {
    woken: Woken,
    bit: u32,
}

impl Wake for Task {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        self.woken.0.fetch_or(self.bit, Relaxed);
    }
}
