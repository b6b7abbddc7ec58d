//! `close`, from either end.

use std::collections::VecDeque;
use std::thread;

use ringway_channel::common::*;
use ringway_testkit::watchdog;

use super::channel;
use crate::support::{LONG, ROUNDS, STRATEGIES, give_way, pending, ready, settle};

#[test]
fn later_sends_fail_and_earlier_items_arrive() {
    watchdog(|| {
        for by_sender in [false, true] {
            let (mut sender, mut receiver) = channel(4);
            sender.send_batch(&mut [1, 2].into()).unwrap();
            assert!(!sender.is_disconnected() && !receiver.is_disconnected());
            for _ in 0..2 {
                if by_sender {
                    sender.close()
                } else {
                    receiver.close()
                }
                assert!(sender.is_disconnected() && receiver.is_disconnected());
            }
            let mut items = VecDeque::from([3]);
            assert_eq!(sender.send(3), Err(SendError(3)));
            assert_eq!(sender.try_send(3), Err(TrySendError::Disconnected(3)));
            assert_eq!(sender.send_timeout(3, LONG), Err(SendTimeoutError::Disconnected(3)));
            assert_eq!(ready(sender.send_async(3)), Err(SendError(3)));
            assert_eq!(sender.send_batch(&mut items), Err(SendError(())));
            assert_eq!(ready(sender.send_batch_async(&mut items)), Err(SendError(())));
            assert_eq!((items, receiver.len()), ([3].into(), 2));

            assert_eq!((receiver.recv(), ready(receiver.recv_async())), (Ok(1), Ok(2)));
            assert_eq!(receiver.try_recv(), Err(TryRecvError::Disconnected));
            assert_eq!(receiver.recv_timeout(LONG), Err(RecvTimeoutError::Disconnected));
            assert_eq!(receiver.recv_batch(&mut Vec::new(), 1), Err(RecvError));
            assert_eq!(ready(receiver.recv_async()), Err(RecvError));
        }
    });
}

#[test]
fn a_waiting_task_wakes() {
    let (sender, mut receiver) = channel::<u8>(1);
    let (future, flag) = pending(receiver.recv_async());
    sender.close();
    assert!(flag.is_woken());
    assert_eq!(ready(future), Err(RecvError));
}

#[test]
fn a_waiting_thread_returns_with_any_strategy() {
    watchdog(|| {
        for strategy in STRATEGIES {
            let (sender, mut receiver) = channel::<u8>(1);
            receiver.set_wait_strategy(strategy);
            let waiter = thread::spawn(move || receiver.recv());
            settle();
            sender.close();
            assert_eq!(waiter.join().unwrap(), Err(RecvError));
        }
    });
}

#[test]
fn a_close_that_races_with_sends_loses_no_item() {
    watchdog(|| {
        for round in 0..ROUNDS {
            let (sender, receiver) = channel(1 + round as usize % 3);
            let producer = thread::spawn(move || {
                let send_two = |first| {
                    let mut items = VecDeque::from([first, first + 1]);
                    sender.send_batch(&mut items).map_err(|_| items[0])
                };
                let refused = (0..).step_by(3).find_map(|first| {
                    give_way(sender.len());
                    let single = sender.send(first).map_err(|error| error.0);
                    single.and_then(|()| send_two(first + 1)).err()
                });
                (refused.unwrap(), sender)
            });
            let mut items = Vec::from_iter(receiver.iter().take(round as usize));
            receiver.close();
            items.extend(&receiver);
            let (first_refused, _sender) = producer.join().unwrap();
            assert!(items.into_iter().eq(0..first_refused));
        }
    });
}
