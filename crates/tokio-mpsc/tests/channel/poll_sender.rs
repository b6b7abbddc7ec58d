//! `PollSender`, as tokio-util documents it.

use std::pin::Pin;
use std::task::Poll::{self, Pending, Ready};

use futures_sink::Sink;
use ringway_testkit::suite::panic_message;
use ringway_tokio_mpsc::error::TryRecvError;
use ringway_tokio_mpsc::{PollSender, channel};

use crate::support::{Alarm, waiting};

static_assertions::assert_impl_all!(PollSender<std::cell::Cell<u8>>: Send, Sync, Unpin, Clone);

/// Whether room is reserved.
fn reserve(sender: &mut PollSender<u8>) -> Poll<bool> {
    Alarm::new().poll(|context| sender.poll_reserve(context)).map(|outcome| outcome.is_ok())
}

#[test]
fn readiness_reserves_room_once() {
    let (sender, mut receiver) = channel(2);
    let mut first = PollSender::new(sender.clone());
    assert_eq!([reserve(&mut first), reserve(&mut first)], [Ready(true); 2]);
    let (mut second, mut third, alarm) = (first.clone(), first.clone(), Alarm::new());
    assert_eq!((sender.capacity(), reserve(&mut second)), (1, Ready(true)));
    assert!(alarm.poll(|context| third.poll_reserve(context)).is_pending());

    first.send_item(1).unwrap();
    drop(first);
    assert_eq!(receiver.try_recv(), Ok(1));
    assert!(alarm.is_woken());
    assert_eq!(reserve(&mut third), Ready(true));
    drop((second, third));
    assert_eq!(sender.capacity(), 2);
}

#[test]
fn an_item_needs_a_reservation() {
    let (sender, _receiver) = channel(1);
    let mut sender = PollSender::new(sender);
    assert_eq!(reserve(&mut sender), Ready(true));
    sender.send_item(1).unwrap();
    let message = panic_message(|| sender.send_item(2));
    assert_eq!(message, "`send_item` called without first calling `poll_reserve`");
}

#[test]
fn giving_up_passes_room_and_wakes_on() {
    let ways: [fn(PollSender<u8>) -> _; 3] = [
        |_| None,
        |mut sender| {
            assert!(sender.abort_send() && !sender.abort_send() && !sender.is_closed());
            Some(sender)
        },
        |mut sender| {
            sender.close();
            sender.abort_send();
            Some(sender)
        },
    ];
    for give_up in ways {
        let (sender, _receiver) = channel(1);
        let [mut holder, mut waiter] = [(); 2].map(|()| PollSender::new(sender.clone()));
        assert_eq!([reserve(&mut holder), reserve(&mut waiter)], [Ready(true), Pending]);
        let send = waiting(sender.send(1));
        let _kept = [holder, waiter].map(give_up);
        send.finish().unwrap();
    }
}

#[test]
fn closing_leaves_one_reserved_send() {
    let (sender, mut receiver) = channel(2);
    let mut sender = PollSender::new(sender);
    assert!(sender.get_ref().is_some() && reserve(&mut sender) == Ready(true));
    sender.close();
    assert!(sender.is_closed() && sender.get_ref().is_none() && sender.clone().is_closed());
    assert_eq!(
        (receiver.try_recv(), reserve(&mut sender)),
        (Err(TryRecvError::Empty), Ready(true))
    );
    sender.send_item(1).unwrap();
    assert_eq!(
        (receiver.try_recv(), receiver.try_recv()),
        (Ok(1), Err(TryRecvError::Disconnected))
    );
    assert_eq!(reserve(&mut sender), Ready(false));
    assert_eq!(sender.send_item(2).unwrap_err().into_inner(), Some(2));
}

#[test]
fn a_closed_channel_fails_the_sink_for_good() {
    let (sender, receiver) = channel(1);
    let (mut sink, alarm) = (PollSender::new(sender), Alarm::new());
    assert!(alarm.poll(|context| Pin::new(&mut sink).poll_ready(context)).is_ready());
    Pin::new(&mut sink).start_send(1).unwrap();
    assert!(alarm.poll(|context| Pin::new(&mut sink).poll_flush(context)).is_ready());
    assert!(alarm.poll(|context| Pin::new(&mut sink).poll_ready(context)).is_pending());
    drop(receiver);
    assert!(alarm.is_woken());
    let Ready(Err(error)) = alarm.poll(|context| sink.poll_reserve(context)) else {
        panic!("open")
    };
    assert_eq!((error.to_string(), error.into_inner()), ("channel closed".into(), None));
    assert!(sink.is_closed() && sink.get_ref().is_some() && sink.send_item(2).is_err());
    assert!(alarm.poll(|context| Pin::new(&mut sink).poll_close(context)).is_ready());
    assert!(sink.get_ref().is_none());
}
