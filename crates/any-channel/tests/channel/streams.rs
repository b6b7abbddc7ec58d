//! Receivers as streams, and senders as sinks.

use std::task::Poll;
use std::thread;

use futures_executor::{block_on, block_on_stream};
use futures_util::stream::{self, FusedStream};
use futures_util::{SinkExt, StreamExt};
use ringway_any_channel::{SendError, select, tick};

use crate::kinds::Kind;
use crate::support::{ITEMS, SHORT, pending, poll, ready};

tests!(all:
    a_sink_feeds_either_stream,
    a_stream_takes_from_selections,
    a_stream_is_fused,
    a_receiver_that_is_left_alone_holds_up_no_other,
    one_item_wakes_one_of_many_streams_and_a_dropped_one_passes_it_on,
    a_sink_hands_back_what_a_closed_channel_refuses,
    closing_a_sink_leaves_the_channel_to_the_other_senders,
);
tests!(bounded: a_dropped_sink_has_not_sent_what_it_held);
tests!(once: #[cfg_attr(miri, ignore = "the timer thread never ends")] a_ticker_is_a_stream);

fn a_sink_feeds_either_stream(kind: Kind) {
    let (sender, receiver) = kind.open();
    let sending =
        thread::spawn(|| block_on(stream::iter(0..ITEMS).map(Ok).forward(sender.into_sink())));
    assert!(block_on_stream(receiver.clone()).take(ITEMS as usize / 2).eq(0..ITEMS / 2));
    assert!(block_on_stream(receiver.into_stream()).eq(ITEMS / 2..ITEMS));
    assert_eq!(sending.join().unwrap(), Ok(()));
}

fn a_stream_takes_from_selections(kind: Kind) {
    let (sender, receiver) = kind.open();
    let sending = thread::spawn(move || {
        (0..ITEMS).try_for_each(|item| select! { send(sender, item) -> sent => sent })
    });
    assert!(block_on_stream(receiver.clone()).take(ITEMS as usize / 2).eq(0..ITEMS / 2));
    assert!(block_on_stream(receiver.into_stream()).eq(ITEMS / 2..ITEMS));
    assert_eq!(sending.join().unwrap(), Ok(()));
}

fn a_stream_is_fused(kind: Kind) {
    let (sender, mut receiver) = kind.open::<u8>();
    let mut stream = receiver.clone().into_stream();
    drop(sender);
    assert!(!receiver.is_terminated() && !stream.is_terminated());
    for _ in 0..2 {
        assert_eq!((ready(receiver.next()), ready(stream.next())), (None, None));
        assert!(receiver.is_terminated() && stream.is_terminated());
    }
}

fn a_receiver_that_is_left_alone_holds_up_no_other(kind: Kind) {
    let (sender, receiver) = kind.open();
    let mut idle = receiver.clone();
    drop(pending(idle.next()));
    let (mut future, flag) = pending(receiver.recv_async());
    sender.try_send(1).unwrap();
    assert!(flag.is_woken());
    assert_eq!(poll(&mut future, flag), Poll::Ready(Ok(1)));
}

fn one_item_wakes_one_of_many_streams_and_a_dropped_one_passes_it_on(kind: Kind) {
    let (sender, receiver) = kind.open();
    let count = if cfg!(miri) { 5 } else { 500 };
    let mut streams: Vec<_> = (0..count).map(|_| receiver.clone().into_stream()).collect();
    let flags: Vec<_> = streams.iter_mut().map(|stream| pending(stream.next()).1).collect();
    let woken = || flags.iter().filter(|flag| flag.is_woken()).count();
    sender.try_send(1).unwrap();
    assert!(woken() == 1 && flags[0].is_woken());
    drop(streams.remove(0));
    assert!(woken() == 2 && flags[1].is_woken());
    assert_eq!(ready(streams[0].next()), Some(1));
}

fn a_sink_hands_back_what_a_closed_channel_refuses(kind: Kind) {
    let mut sink = kind.open().0.into_sink();
    assert_eq!(ready(sink.send(1)), Err(SendError(1)));
    assert_eq!(ready(sink.close()), Ok(()));
    assert_eq!(ready(sink.send(2)), Err(SendError(2)));
}

fn closing_a_sink_leaves_the_channel_to_the_other_senders(kind: Kind) {
    let (sender, receiver) = kind.open::<u8>();
    let mut sinks = [sender.clone().into_sink(), sender.into_sink()];
    for sink in &mut sinks {
        assert!(!receiver.is_disconnected());
        assert_eq!(ready(sink.close()), Ok(()));
    }
    assert!(receiver.is_disconnected());
}

fn a_dropped_sink_has_not_sent_what_it_held(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    let mut sink = sender.into_sink();
    drop(pending(sink.send(1)));
    drop(sink);
    assert!(receiver.iter().all(|item| item == 0));
}

fn a_ticker_is_a_stream() {
    let ticks: Vec<_> = block_on_stream(tick(SHORT).into_stream()).take(3).collect();
    assert!(ticks[2] - ticks[0] >= 2 * SHORT);
}
