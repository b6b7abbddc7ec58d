//! Selections on the segments. Setting up hazard pointers multiplies the steps, so there is one preemption.

use ringway_any_channel::{Select, unbounded};

use crate::{Channel, abandon, race_within, receive, select_receive, select_send, send};

#[test]
fn a_selected_send_wakes_a_selection() {
    race_within(1, unbounded, [|c| select_send(c, 1), select_receive], |_, moved| {
        assert_eq!(moved, [Some(1); 2]);
    });
}

#[test]
fn a_selected_send_is_delivered_or_refused_beside_a_close() {
    let close_and_receive = |c: &Channel| {
        c.1.close();
        receive(c)
    };
    race_within(1, unbounded, [|c| select_send(c, 1), close_and_receive], |_, [sent, got]| {
        assert_eq!(sent, got);
    });
}

#[test]
fn an_item_that_is_put_back_reaches_a_receiver() {
    let holding_one = || {
        let channel = unbounded();
        send(&channel, 1);
        channel
    };
    let put_back = |c: &Channel| {
        let mut select = Select::new();
        select.recv(&c.1);
        select.try_select().ok().map(abandon).and(None)
    };
    race_within(1, holding_one, [put_back, receive], |_, [_, got]| assert_eq!(got, Some(1)));
}
