//! Closing, beside each kind of send and receive.

use loom::sync::atomic::{AtomicBool, Ordering::Relaxed};
use ringway_any_channel::{TryRecvError, bounded};

use crate::{Channel, race, receive, select_receive, select_send, send};

/// A rendezvous and a ring.
const KINDS: [fn() -> Channel; 2] = [|| bounded(0), || bounded(1)];

fn close(channel: &Channel) -> Option<u8> {
    channel.0.close();
    None
}

#[test]
fn closing_wakes_a_receiver() {
    for open in KINDS {
        for receiving in [receive, select_receive] {
            race(open, [close, receiving], |_, moved| assert_eq!(moved, [None; 2]));
        }
    }
}

#[test]
fn closing_wakes_a_sender() {
    let full = || {
        let channel = bounded(1);
        send(&channel, 0);
        channel
    };
    for open in [KINDS[0], full] {
        race(open, [close, |c| send(c, 1)], |_, moved| assert_eq!(moved, [None; 2]));
        race(open, [close, |c| select_send(c, 1)], |_, moved| assert_eq!(moved, [None; 2]));
    }
}

#[test]
fn a_selected_send_is_delivered_or_handed_back() {
    let close_and_receive = |c: &Channel| close(c).or_else(|| receive(c));
    race(KINDS[1], [|c| select_send(c, 1), close_and_receive], |_, [sent, got]| {
        assert_eq!(sent, got)
    });
    for receiving in [receive, select_receive] {
        race(KINDS[0], [|c| select_send(c, 1), receiving, close], |_, [sent, got, _]| {
            assert_eq!(sent, got);
        });
    }
}

#[test]
fn the_last_item_comes_before_the_error() {
    let send_and_close = |c: &Channel| select_send(c, 1).and_then(|_| close(c));
    let receiving = |c: &Channel| {
        let first = c.1.try_recv();
        assert_ne!(first, Err(TryRecvError::Disconnected));
        first.ok().or_else(|| receive(c))
    };
    for open in KINDS {
        race(open, [send_and_close, receiving], |_, [_, got]| assert_eq!(got, Some(1)));
    }
}

#[test]
fn whoever_sees_a_ring_closed_sees_what_came_before() {
    type State = (Channel, AtomicBool);
    let write_and_close = |(channel, flag): &State| {
        flag.store(true, Relaxed);
        close(channel).is_none()
    };
    let look = |(channel, flag): &State| !channel.1.is_disconnected() || flag.load(Relaxed);
    race(
        || (bounded(1), AtomicBool::new(false)),
        [write_and_close, look],
        |_, seen| {
            assert_eq!(seen, [true; 2]);
        },
    );
}
