//! No call copies an item far down the stack, even in a debug build.

use std::collections::VecDeque;
use std::future::poll_fn;
use std::pin::Pin;
use std::thread;
use std::time::Instant;

use futures_executor::block_on;
use futures_util::{Sink, StreamExt};
use ringway_testkit::watchdog;

use super::{Receiver, Sender, channel};
use crate::support::{LONG, ready, settle};

type Large = [u8; 64 << 10];

/// A thread has 2 MiB by default. This includes the copies that the test itself makes.
const STACK: usize = 1536 << 10;
/// Each call is made this often, so that it both finds the channel ready and has to wait.
const CALLS: usize = 3;

static ITEM: Large = [7; size_of::<Large>()];

/// Runs `call` on a small stack, against `other`, which starts late.
fn on_a_small_stack(name: &str, call: impl FnOnce() + Send, other: impl FnOnce()) {
    thread::scope(|scope| {
        let small = thread::Builder::new().name(name.into()).stack_size(STACK);
        small.spawn_scoped(scope, call).unwrap();
        settle();
        other();
    });
}

/// A name for the report of an overflow, and what to run.
type Case<End> = (&'static str, fn(End));

fn repeat(mut call: impl FnMut() -> bool) {
    (0..CALLS).for_each(|_| assert!(call()));
}

fn batch() -> VecDeque<Large> {
    vec![ITEM].into()
}

fn retry(mut attempt: impl FnMut() -> bool) -> bool {
    while !attempt() {
        settle();
    }
    true
}

#[test]
#[cfg_attr(miri, ignore = "Miri has no stack to overflow")]
fn each_send_fits() {
    let sends: [Case<Sender<Large>>; 8] = [
        ("send", |it| repeat(|| it.send(ITEM).is_ok())),
        ("try_send", |it| repeat(|| retry(|| it.try_send(ITEM).is_ok()))),
        ("send_timeout", |it| repeat(|| it.send_timeout(ITEM, LONG).is_ok())),
        ("send_deadline", |it| repeat(|| it.send_deadline(ITEM, Instant::now() + LONG).is_ok())),
        ("send_batch", |it| repeat(|| it.send_batch(&mut batch()).is_ok())),
        ("send_async", |mut it| repeat(|| block_on(&mut it.send_async(ITEM)).is_ok())),
        ("send_batch_async", |mut it| {
            repeat(|| block_on(it.send_batch_async(&mut batch())).is_ok())
        }),
        ("sink", |it| {
            let mut sink = Box::new(it.into_sink());
            // `SinkExt::send` makes dozens of copies of its own, so the sink is driven by hand.
            repeat(|| {
                let is_started = Pin::new(&mut *sink).start_send(ITEM).is_ok();
                is_started
                    && block_on(poll_fn(|context| {
                        Pin::new(&mut *sink).poll_flush(context).map(|sent| sent.is_ok())
                    }))
            });
        }),
    ];
    watchdog(|| {
        for (name, send) in sends {
            let (sender, receiver) = channel(1);
            let receive = || repeat(|| receiver.recv_batch(&mut Vec::new(), 1) == Ok(1));
            on_a_small_stack(name, move || send(sender), receive);
        }
    });
}

#[test]
#[cfg_attr(miri, ignore = "Miri has no stack to overflow")]
fn each_receive_fits() {
    let receives: [Case<Receiver<Large>>; 9] = [
        ("recv", |it| repeat(|| it.recv().is_ok())),
        ("try_recv", |it| repeat(|| retry(|| it.try_recv().is_ok()))),
        ("recv_timeout", |it| repeat(|| it.recv_timeout(LONG).is_ok())),
        ("iter", |it| repeat(|| it.iter().next().is_some())),
        ("recv_batch", |it| repeat(|| it.recv_batch(&mut Vec::new(), 1).is_ok())),
        ("recv_async", |mut it| repeat(|| block_on(it.recv_async()).is_ok())),
        ("recv_batch_async", |mut it| {
            repeat(|| block_on(it.recv_batch_async(&mut Vec::new(), 1)).is_ok())
        }),
        ("poll_recv", |mut it| {
            repeat(|| block_on(poll_fn(|context| it.poll_recv(context).map(|item| item.is_ok()))))
        }),
        ("stream", |it| {
            let mut stream = it.into_stream();
            repeat(|| block_on(stream.next()).is_some());
        }),
    ];
    watchdog(|| {
        for (name, receive) in receives {
            let (sender, receiver) = channel(1);
            let send = || repeat(|| sender.send_batch(&mut batch()).is_ok());
            on_a_small_stack(name, move || receive(receiver), send);
        }
    });
}

#[test]
#[cfg_attr(miri, ignore = "Miri has no stack to overflow")]
fn making_and_dropping_a_channel_fits() {
    let make_and_drop = || {
        let (sender, receiver) = channel(2);
        assert_eq!(sender.send_batch(&mut batch()), Ok(1));
        drop(receiver);
        assert!(sender.is_empty());
    };
    watchdog(|| on_a_small_stack("drop", make_and_drop, || ()));
}

#[test]
fn a_batch_of_no_large_items_is_ready_at_once() {
    let (sender, mut receiver) = channel::<[u8; 2048]>(1);
    for queued in 0..2 {
        assert_eq!(ready(receiver.recv_batch_async(&mut Vec::new(), 0)), Ok(0));
        assert_eq!(receiver.len(), queued);
        _ = sender.try_send([7; 2048]);
    }
}
