//! Room that a selection reserves in a ring, and items that one puts back.

use std::sync::Arc;

use loom::thread;
use ringway_any_channel::{Select, bounded, select};
use ringway_testkit::model;

use crate::{Channel, abandon, break_promise, race, receive, select_receive, select_send, send};

fn one_slot() -> Channel {
    bounded(1)
}

fn full() -> Channel {
    let channel = one_slot();
    send(&channel, 1);
    channel
}

fn try_send(channel: &Channel) -> Option<u8> {
    channel.0.try_send(2).ok().map(|()| 2)
}

fn try_select_send(channel: &Channel) -> Option<u8> {
    select! { send(channel.0, 1) -> sent => sent.map(|()| Some(1)).unwrap(), default => None }
}

#[test]
fn one_slot_goes_to_one_of_two() {
    let one_wins = |c: &Channel, moved: [Option<u8>; 2]| {
        assert_eq!(c.1.len(), 1);
        assert!(c.1.try_iter().eq(moved.into_iter().flatten()));
    };
    race(one_slot, [try_select_send, try_send], one_wins);
    race(one_slot, [try_select_send, try_select_send], one_wins);
}

#[test]
fn a_reservation_does_not_refuse_a_send_that_fits_beside_it() {
    race(
        || bounded(2),
        [try_select_send, try_send],
        |c, moved| {
            assert_eq!((moved, c.1.try_iter().sum()), ([Some(1), Some(2)], 3_u8));
        },
    );
}

#[test]
fn a_reserved_send_wakes_a_receiver_and_never_looks_closed() {
    for receiving in [receive, select_receive] {
        race(one_slot, [|c| select_send(c, 1), receiving], |_, moved| {
            assert_eq!(moved, [Some(1); 2])
        });
    }
}

#[test]
fn a_receive_wakes_a_selection_that_waits_for_room() {
    race(full, [|c| select_send(c, 2), receive], |c, moved| {
        assert_eq!((moved, c.1.try_recv()), ([Some(2), Some(1)], Ok(2)));
    });
}

#[test]
fn room_that_is_given_up_wakes_a_sender() {
    let reserve =
        |c: &Channel| select! { send(c.0, None?) -> _ => unreachable!(), default => None };
    race(one_slot, [reserve, |c| send(c, 1)], |c, _| assert!(c.1.try_iter().eq([1])));
}

#[test]
fn a_receiver_outlasts_a_reservation_that_is_given_up() {
    let sending = |c: &Channel| break_promise(c).or_else(|| send(c, 1));
    race(one_slot, [sending, receive], |_, moved| assert_eq!(moved, [Some(1); 2]));
}

/// Takes the only item, and puts it back while `rival` runs.
fn put_back_beside(rival: fn(&Channel) -> Option<u8>) {
    model(move || {
        let channel = Arc::new(full());
        let mut select = Select::new();
        select.recv(&channel.1);
        let (operation, shared) = (select.select(), channel.clone());
        let other = thread::spawn(move || rival(&shared));
        // The rival may go first.
        thread::yield_now();
        abandon(operation);
        assert!(other.join().unwrap().into_iter().chain(channel.1.try_iter()).eq([1]));
    });
}

#[test]
fn an_item_that_is_put_back_reaches_a_receiver() {
    put_back_beside(receive);
    put_back_beside(select_receive);
    put_back_beside(|c| c.1.try_recv().ok());
}

#[test]
fn an_item_that_is_put_back_is_not_missed_by_a_receiver_about_to_sleep() {
    let put_back = |c: &Channel| {
        let mut select = Select::new();
        select.recv(&c.1);
        select.try_select().ok().map(abandon).and(None)
    };
    race(full, [put_back, receive], |_, [_, got]| assert_eq!(got, Some(1)));
}
