//! Timers that are due, or that are done and can only be closed. Loom has no clock.

use std::time::Instant;

use ringway_any_channel::{Receiver, Select, at, select};

use crate::{abandon, race};

type Timer = Receiver<Instant>;

fn due() -> Timer {
    at(Instant::now())
}

fn spent() -> Timer {
    let timer = due();
    timer.recv().unwrap();
    timer
}

const RECEIVES: [fn(&Timer) -> bool; 3] = [
    |timer| timer.recv().is_ok(),
    |timer| select! { recv(timer) -> due => due.is_ok() },
    |timer| loom::future::block_on(timer.recv_async()).is_ok(),
];

#[test]
fn one_of_two_receivers_gets_the_item() {
    let take = |timer: &Timer| timer.try_recv().is_ok();
    race(due, [take, take], |_, [first, second]| assert_ne!(first, second));
}

#[test]
fn closing_wakes_a_receiver() {
    let close = |timer: &Timer| {
        timer.close();
        false
    };
    for receive in RECEIVES {
        race(spent, [close, receive], |_, got| assert_eq!(got, [false; 2]));
    }
}

#[test]
fn an_item_that_is_put_back_wakes_a_receiver() {
    let put_back = |timer: &Timer| {
        let mut select = Select::new();
        select.recv(timer);
        select.try_select().map(abandon).is_ok()
    };
    for receive in RECEIVES {
        race(due, [put_back, receive], |timer, [_, got]| assert!(got && timer.is_empty()));
    }
}
