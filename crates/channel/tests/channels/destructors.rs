//! No send drops an item, so a sender may hold a lock that the items' `Drop` takes.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::thread;

use futures_executor::block_on;
use futures_util::SinkExt;
use ringway_channel::common::{SendTimeoutError, TrySendError};
use ringway_testkit::watchdog;

use super::{Sender, channel};
use crate::support::{LONG, ROUNDS, give_way};

thread_local!(static IS_SENDING: Cell<bool> = const { Cell::new(false) });

/// When dropped, takes a lock and counts itself out of the living.
struct Item(Arc<Mutex<usize>>);

impl Drop for Item {
    fn drop(&mut self) {
        assert!(!IS_SENDING.get(), "a send has dropped an item");
        *self.0.lock().unwrap() -= 1;
    }
}

/// Sends an item, or returns it.
type Call = Box<dyn FnMut(Item) -> Option<Item>>;

const CALLS: [fn(Sender<Item>) -> Call; 7] = [
    |sender| Box::new(move |item| sender.send(item).err().map(|error| error.0)),
    |sender| {
        Box::new(move |item| {
            let (TrySendError::Full(item) | TrySendError::Disconnected(item)) =
                sender.try_send(item).err()?;
            Some(item)
        })
    },
    |sender| {
        Box::new(move |item| {
            sender.send_timeout(item, LONG).err().map(SendTimeoutError::into_inner)
        })
    },
    |sender| {
        Box::new(move |item| {
            let mut items = VecDeque::from([item]);
            sender.send_batch(&mut items).err().and_then(|_| items.pop_front())
        })
    },
    |mut sender| Box::new(move |item| block_on(sender.send_async(item)).err().map(|error| error.0)),
    |mut sender| {
        Box::new(move |item| {
            let mut items = VecDeque::from([item]);
            block_on(sender.send_batch_async(&mut items)).err().and_then(|_| items.pop_front())
        })
    },
    |sender| {
        let mut sink = sender.into_sink();
        Box::new(move |item| block_on(sink.send(item)).err().map(|error| error.0))
    },
];

#[test]
fn no_send_drops_an_item_while_the_receiver_closes_or_goes() {
    watchdog(|| {
        for round in 0..if cfg!(miri) { 7 } else { ROUNDS as usize } {
            let ((sender, receiver), living) = (channel(4), Arc::new(Mutex::new(0)));
            let mut send = CALLS[round % CALLS.len()](sender);
            let consumer = thread::spawn(move || {
                let first = receiver.recv();
                if round % 2 == 0 {
                    receiver.close();
                }
                drop(receiver);
                drop(first);
            });
            loop {
                let mut count = living.lock().unwrap();
                *count += 1;
                IS_SENDING.set(true);
                let refused = send(Item(living.clone()));
                IS_SENDING.set(false);
                drop(count);
                if refused.is_some() {
                    break;
                }
                give_way(*living.lock().unwrap());
            }
            consumer.join().unwrap();
            assert_eq!(*living.lock().unwrap(), 0, "round {round}");
        }
    });
}
