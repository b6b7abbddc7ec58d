//! Threads that wait for each other.

use std::thread;
use std::time::{Duration, Instant};

use ringway_testkit::watchdog;

use super::{Receiver, channel};
use crate::support::{ITEMS, LONG, STRATEGIES, settle};

#[test]
fn each_blocking_receive_is_woken_by_an_item_and_by_disconnection() {
    type Call = fn(&Receiver<u8>) -> Option<u8>;
    let calls: [Call; 6] = [
        |receiver| receiver.recv().ok(),
        |receiver| receiver.recv_timeout(LONG).ok(),
        |receiver| receiver.recv_timeout(Duration::MAX).ok(),
        |receiver| receiver.recv_deadline(Instant::now() + LONG).ok(),
        |receiver| receiver.iter().next(),
        |receiver| {
            let mut items = Vec::new();
            receiver.recv_batch(&mut items, 8).ok().map(|_| items[0])
        },
    ];
    watchdog(|| {
        for call in calls {
            let (sender, receiver) = channel(1);
            let waiter = thread::spawn(move || (call(&receiver), receiver));
            settle();
            sender.send(7).unwrap();
            let (item, receiver) = waiter.join().unwrap();
            assert_eq!(item, Some(7));

            let waiter = thread::spawn(move || call(&receiver));
            settle();
            drop(sender);
            assert_eq!(waiter.join().unwrap(), None);
        }
    });
}

#[test]
fn any_two_strategies_work_together() {
    watchdog(|| {
        for (sending, receiving) in STRATEGIES.into_iter().flat_map(|a| STRATEGIES.map(|b| (a, b)))
        {
            let (mut sender, mut receiver) = channel(2);
            sender.set_wait_strategy(sending);
            receiver.set_wait_strategy(receiving);
            // Few items: on a busy machine, a spinning end may cost a time slice for each.
            let producer = thread::spawn(move || (0..8).try_for_each(|item| sender.send(item)));
            assert!(receiver.iter().eq(0..8), "{sending:?} to {receiving:?}");
            producer.join().unwrap().unwrap();
        }
    });
}

#[test]
fn a_batch_larger_than_the_channel_arrives_in_order() {
    watchdog(|| {
        let (sender, receiver) = channel(5);
        let producer = thread::spawn(move || sender.send_batch(&mut (0..ITEMS).collect()));
        let mut items = Vec::new();
        while let Ok(count) = receiver.recv_batch(&mut items, 3) {
            assert!((1..=3).contains(&count));
        }
        assert_eq!(items, Vec::from_iter(0..ITEMS));
        assert_eq!(producer.join().unwrap(), Ok(ITEMS as usize));
    });
}
