//! Loom models of the count of room, and of the two steps of closing. A lost wake shows as a deadlock.

#![cfg(loom)]

use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Waker};

use loom::cell::Cell;
use loom::future::block_on;
use loom::thread;
use ringway_testkit::{Ledger, model, model_bounded};
use ringway_tokio_mpsc::{Receiver, Sender, channel};

fn full(capacity: usize) -> (Sender<usize>, Receiver<usize>) {
    let (sender, receiver) = channel(capacity);
    (0..capacity).for_each(|item| sender.try_send(item).unwrap());
    (sender, receiver)
}

/// Runs the two on a thread each, and returns their results.
fn race<A: 'static, B>(other: impl FnOnce() -> A + 'static, own: impl FnOnce() -> B) -> (A, B) {
    let other = thread::spawn(other);
    let own = own();
    (other.join().unwrap(), own)
}

#[test]
fn a_receive_wakes_a_waiting_sender() {
    model(|| {
        let (sender, mut receiver) = full(1);
        let receive = move || (receiver.try_recv(), receiver);
        let ((first, mut receiver), sent) = race(receive, || block_on(sender.send(1)));
        assert_eq!((first, sent, receiver.try_recv()), (Ok(0), Ok(()), Ok(1)));
    });
}

#[test]
fn a_dropped_permit_wakes_a_waiting_sender() {
    model(|| {
        let (sender, _receiver) = channel(1);
        let permit = sender.clone().try_reserve_owned().unwrap();
        assert_eq!(race(|| permit.release(), || sender.blocking_send(1)).1, Ok(()));
    });
}

#[test]
fn closing_wakes_each_kind_of_waiter() {
    let waits: [fn(&Sender<usize>); 3] = [
        |sender| assert!(block_on(sender.reserve()).is_err()),
        |sender| assert!(block_on(sender.reserve_many(2)).is_err()),
        |sender| block_on(sender.closed()),
    ];
    for wait in waits {
        model(move || {
            let (sender, mut receiver) = full(2);
            let close = move || {
                receiver.close();
                receiver
            };
            let (mut receiver, ()) = race(close, || wait(&sender));
            assert_eq!([(); 3].map(|()| receiver.blocking_recv()), [Some(0), Some(1), None]);
        });
    }
}

#[test]
fn a_sender_that_sees_the_closing_sees_what_came_before_it() {
    model(|| {
        let ((sender, mut receiver), reason) = (full(1), Rc::new(Cell::new(0)));
        let shared = reason.clone();
        let close = move || {
            shared.set(1);
            receiver.close();
            receiver
        };
        race(close, || {
            while !sender.is_closed() {
                thread::yield_now();
            }
            assert_eq!(reason.get(), 1);
        });
    });
}

#[test]
fn a_permit_orders_its_holders() {
    model(|| {
        let ((sender, _receiver), count) = (channel::<()>(1), Rc::new(Cell::new(0)));
        let add = move || sender.try_reserve().map(|_permit| count.set(count.get() + 1)).is_ok();
        assert_ne!(race(add.clone(), add), (false, false));
    });
}

#[test]
fn a_closed_channel_ends_with_its_last_permit() {
    for item in [None, Some(1)] {
        model(move || {
            let (sender, mut receiver) = channel(1);
            let permit = sender.try_reserve_owned().unwrap();
            let finish = move || match item {
                Some(item) => permit.send(item),
                None => permit.release(),
            };
            race(finish, || {
                receiver.close();
                assert_eq!([(); 2].map(|()| receiver.blocking_recv()), [item, None]);
            });
        });
    }
}

#[test]
fn a_send_that_races_with_closing_is_delivered_or_refused() {
    model(|| {
        let (sender, mut receiver) = channel(1);
        let ((sent, _sender), received) = race(
            move || (sender.try_send(1), sender),
            || {
                receiver.close();
                receiver.blocking_recv()
            },
        );
        assert_eq!(sent.is_ok(), received.is_some());
    });
}

#[test]
fn a_send_that_races_with_the_receivers_drop_leaves_nothing_behind() {
    model(|| {
        let (ledger, (sender, receiver)) = (Ledger::new(), channel(1));
        let ((), sent) = race(|| drop(receiver), || sender.try_send(ledger.item()));
        assert_eq!((ledger.alive(), sender.capacity()), (usize::from(sent.is_err()), 1));
    });
}

#[test]
fn a_permit_that_races_with_the_receivers_drop_has_its_item_dropped_once() {
    model(|| {
        let (ledger, (sender, receiver)) = (Ledger::new(), channel(1));
        let permit = sender.try_reserve_owned().unwrap();
        race(|| drop(receiver), || drop(permit.send(ledger.item())));
        ledger.assert_all_dropped_once();
    });
}

#[test]
fn receives_pay_an_overdraft_off() {
    model(|| {
        let (sender, mut receiver) = full(2);
        let drain = move || ([(); 2].map(|()| receiver.try_recv()), receiver);
        let (_receiver, permits) = race(drain, || block_on(sender.reserve_many(2)).unwrap());
        assert_eq!((permits.len(), sender.capacity()), (2, 0));
    });
}

#[test]
fn rival_overdrafts_take_turns() {
    model_bounded(2, || {
        let (sender, mut receiver) = channel(2);
        sender.try_send(0).unwrap();
        let other = sender.clone();
        let reserve = |sender: &Sender<u8>| {
            let _permits = block_on(sender.reserve_many(2)).unwrap();
            assert_eq!(sender.capacity(), 0);
        };
        race(
            move || reserve(&other),
            || {
                receiver.try_recv().unwrap();
                reserve(&sender);
            },
        );
        assert_eq!(sender.capacity(), 2);
    });
}

#[test]
fn an_overdraft_that_is_cancelled_while_closing_is_given_back_once() {
    model(|| {
        let (sender, mut receiver) = full(2);
        let finish = move || {
            receiver.close();
            ([(); 3].map(|()| receiver.blocking_recv()), receiver)
        };
        let ((items, _receiver), ()) = race(finish, || {
            drop(pin!(sender.reserve_many(2)).poll(&mut Context::from_waker(Waker::noop())));
        });
        assert_eq!((items, sender.capacity()), ([Some(0), Some(1), None], 2));
    });
}
