//! Threads and tasks feeding each other, on tokio and on futures-executor.

use std::thread;

use futures_executor::{block_on, block_on_stream};
use ringway_testkit::watchdog;
use tokio::task::coop::cooperative;
use tokio::time::timeout;

use super::{Receiver, Sender, channel};
use crate::runtime::{on_this_thread, on_workers};
use crate::support::{ITEMS, SHORT, settle};

async fn produce(mut sender: Sender<u32>) {
    for item in 0..ITEMS {
        sender.send_async(item).await.unwrap();
    }
}

async fn consume(mut receiver: Receiver<u32>) {
    for item in 0..ITEMS {
        assert_eq!(receiver.recv_async().await, Ok(item));
    }
    assert!(receiver.recv_async().await.is_err());
}

fn fed_by_a_thread(consumer: fn(Receiver<u32>)) {
    watchdog(|| {
        let (sender, receiver) = channel(8);
        let producer = thread::spawn(move || {
            settle();
            (0..ITEMS).try_for_each(|item| sender.send(item))
        });
        consumer(receiver);
        producer.join().unwrap().unwrap();
    });
}

fn feeding_a_thread(producer: fn(Sender<u32>)) {
    watchdog(|| {
        let (sender, receiver) = channel(8);
        let consumer = thread::spawn(move || {
            settle();
            Vec::from_iter(receiver)
        });
        producer(sender);
        assert_eq!(consumer.join().unwrap(), Vec::from_iter(0..ITEMS));
    });
}

#[test]
fn a_thread_feeds_a_tokio_task() {
    fed_by_a_thread(|receiver| on_workers(Box::pin(consume(receiver))));
}

#[test]
fn a_tokio_task_feeds_a_thread() {
    feeding_a_thread(|sender| on_workers(Box::pin(produce(sender))));
}

#[test]
fn a_thread_feeds_a_futures_task() {
    fed_by_a_thread(|receiver| block_on(consume(receiver)));
}

#[test]
fn a_futures_task_feeds_a_thread() {
    feeding_a_thread(|sender| block_on(produce(sender)));
}

#[test]
fn a_thread_feeds_a_stream() {
    fed_by_a_thread(|receiver| assert!(block_on_stream(receiver).eq(0..ITEMS)));
}

#[test]
fn two_tasks_take_turns_on_one_thread() {
    watchdog(|| {
        let (sender, receiver) = channel(1);
        on_this_thread(Box::pin(consume(receiver)), Some(Box::pin(produce(sender))));
    });
}

/// The channel is never empty, so only tokio's budget lets the runtime look at its timers.
#[test]
#[cfg_attr(miri, ignore = "it runs until a clock says so")]
fn a_cooperative_receiver_that_is_always_ready_lets_a_timeout_fire() {
    watchdog(|| {
        let (sender, mut receiver) = channel(1);
        let busy = async {
            while sender.try_send(7).is_ok() {
                assert_eq!(cooperative(receiver.recv_async()).await, Ok(7));
            }
        };
        on_this_thread(Box::pin(async { assert!(timeout(SHORT, busy).await.is_err()) }), None);
    });
}
