//! What depends on the runtime: the task budget, the clock, and where a call may block.

use std::time::Duration;

use ringway_testkit::suite::panic_message;
use tokio::task::{spawn, spawn_blocking};

use super::mpsc::error::SendTimeoutError;
use super::mpsc::{channel, unbounded_channel};
use crate::support::{now, on_runtime};

/// Repeats a call that is always ready, until that has let another task run.
fn gives_way(mut call: impl AsyncFnMut()) {
    on_runtime(async {
        let other = spawn(async {});
        for _ in 0..200 {
            call().await;
        }
        assert!(other.is_finished());
    });
}

#[test]
fn calls_that_are_always_ready_give_way_to_other_tasks() {
    let (sender, mut receiver) = channel(400);
    gives_way(async || drop(sender.reserve().await.unwrap()));
    gives_way(async || drop(sender.reserve_many(2).await.unwrap()));
    gives_way(async || sender.send(1).await.unwrap());
    gives_way(async || sender.send_timeout(1, Duration::MAX).await.unwrap());
    gives_way(async || assert_eq!(receiver.recv().await, Some(1)));
    gives_way(async || assert_eq!(receiver.recv_many(&mut Vec::new(), 1).await, 1));
    drop(sender);
    gives_way(async || assert_eq!(receiver.recv().await, None));
}

#[test]
fn a_poll_that_waits_spends_no_budget() {
    let (_sender, mut receiver) = unbounded_channel::<u8>();
    on_runtime(std::future::poll_fn(|context| {
        (0..200).for_each(|_| assert!(receiver.poll_recv(context).is_pending()));
        assert!(tokio::task::coop::has_budget_remaining());
        ().into()
    }));
}

#[test]
fn a_timed_send_gives_its_item_back() {
    let (sender, mut receiver) = channel(1);
    on_runtime(async {
        assert_eq!(sender.send_timeout(1, Duration::ZERO).await, Ok(()));
        let late = sender.send_timeout(2, Duration::from_millis(1)).await;
        assert_eq!(late, Err(SendTimeoutError::Timeout(2)));
        let once = spawn(async move { (receiver.recv().await, receiver) });
        assert_eq!(sender.send_timeout(3, Duration::MAX).await, Ok(()));
        assert_eq!(once.await.unwrap().0, Some(1));
        assert_eq!(sender.send_timeout(4, Duration::MAX).await, Err(SendTimeoutError::Closed(4)));
    });
}

#[test]
fn a_timed_send_panics_without_a_runtime() {
    let (sender, _receiver) = channel(1);
    assert!(panic_message(|| now(sender.send_timeout(1, Duration::ZERO))).contains("runtime"));
}

#[test]
fn blocking_calls_panic_in_a_task_even_if_they_need_not_wait() {
    let (sender, mut receiver) = channel(2);
    sender.try_send(1).unwrap();
    on_runtime(async {
        let messages = [
            panic_message(|| sender.blocking_send(2)),
            panic_message(|| receiver.blocking_recv()),
            panic_message(|| receiver.blocking_recv_many(&mut Vec::new(), 1)),
        ];
        assert!(messages.iter().all(|message| message.contains("Cannot block")), "{messages:?}");
    });
    assert_eq!(receiver.len(), 1);
}

#[test]
fn blocking_calls_work_on_a_runtimes_blocking_threads() {
    let ((requests, mut inbox), (answers, mut outbox)) = (channel(1), channel(1));
    on_runtime(async {
        let echo = spawn_blocking(move || {
            while let Some(item) = inbox.blocking_recv() {
                answers.blocking_send(item).unwrap();
            }
        });
        spawn(async move {
            for item in 0..20 {
                requests.send(item).await.unwrap();
            }
        });
        for item in 0..20 {
            assert_eq!(outbox.recv().await, Some(item));
        }
        echo.await.unwrap();
    });
}
