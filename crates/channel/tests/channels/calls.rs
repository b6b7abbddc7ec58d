//! Gauges, iterators, batches and timeouts, on one thread.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use ringway_channel::common::*;
use ringway_testkit::watchdog;

use super::channel;
use crate::support::{SHORT, STRATEGIES};

#[test]
fn both_ends_count_the_items() {
    let (sender, receiver) = channel(3);
    assert!(sender.is_empty() && receiver.is_empty());
    for count in 1..=3 {
        sender.try_send(count).unwrap();
        assert_eq!((sender.len(), receiver.len()), (count, count));
        assert!(!sender.is_empty() && !receiver.is_empty());
    }
    receiver.try_recv().unwrap();
    assert_eq!((sender.len(), receiver.len()), (2, 2));
}

#[test]
fn try_iter_stops_at_empty_and_resumes() {
    watchdog(|| {
        let (sender, receiver) = channel(2);
        let mut items = receiver.try_iter();
        assert_eq!(items.next(), None);
        sender.send(1).unwrap();
        sender.send(2).unwrap();
        assert_eq!(items.collect::<Vec<_>>(), [1, 2]);
    });
}

#[test]
fn each_blocking_iterator_takes_only_what_it_yields() {
    watchdog(|| {
        let (sender, receiver) = channel(4);
        (1..=4).try_for_each(|item| sender.send(item)).unwrap();
        drop(sender);
        assert_eq!(receiver.iter().next(), Some(1));
        assert_eq!((&receiver).into_iter().next(), Some(2));
        let mut rest = receiver.into_iter();
        assert_eq!([(); 4].map(|()| rest.next()), [Some(3), Some(4), None, None]);
    });
}

#[test]
fn a_batch_takes_what_is_there_up_to_its_limit() {
    watchdog(|| {
        let (sender, receiver) = channel(3);
        let mut items = vec![0];
        assert_eq!(sender.send_batch(&mut VecDeque::new()), Ok(0));
        assert_eq!(receiver.recv_batch(&mut items, 0), Ok(0));
        assert_eq!(sender.send_batch(&mut [1, 2, 3].into()), Ok(3));
        assert_eq!(receiver.recv_batch(&mut items, 2), Ok(2));
        assert_eq!(receiver.recv_batch(&mut items, usize::MAX), Ok(1));
        assert_eq!(items, [0, 1, 2, 3]);
    });
}

#[test]
fn a_call_with_no_time_still_tries_once() {
    watchdog(|| {
        let (sender, receiver) = channel(2);
        let past = Instant::now();
        assert_eq!(sender.send_timeout(1, Duration::ZERO), Ok(()));
        assert_eq!(sender.send_deadline(2, past), Ok(()));
        assert_eq!(receiver.recv_timeout(Duration::ZERO), Ok(1));
        assert_eq!(receiver.recv_deadline(past), Ok(2));
        assert_eq!(receiver.recv_timeout(Duration::ZERO), Err(RecvTimeoutError::Timeout));
        assert_eq!(receiver.recv_deadline(past), Err(RecvTimeoutError::Timeout));
    });
}

#[test]
fn a_receive_times_out_and_never_early() {
    watchdog(|| {
        let (_sender, mut receiver) = channel::<u8>(1);
        for strategy in STRATEGIES {
            receiver.set_wait_strategy(strategy);
            let start = Instant::now();
            // A stray unpark must not end the wait.
            std::thread::current().unpark();
            assert_eq!(receiver.recv_timeout(SHORT), Err(RecvTimeoutError::Timeout));
            assert!(start.elapsed() >= SHORT, "{strategy:?}");
            let deadline = Instant::now() + SHORT;
            assert_eq!(receiver.recv_deadline(deadline), Err(RecvTimeoutError::Timeout));
            assert!(Instant::now() >= deadline, "{strategy:?}");
        }
    });
}
