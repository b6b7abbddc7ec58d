//! A sender as a `Sink`.

use futures_executor::block_on;
use futures_util::future::join;
use futures_util::{SinkExt, StreamExt, stream};
use ringway_channel::common::{SendError, TryRecvError};
use ringway_testkit::watchdog;

use super::channel;
use crate::support::{ITEMS, ready};

#[test]
fn a_stream_is_forwarded_in_order() {
    watchdog(|| {
        let (sender, receiver) = channel(2);
        let forward = stream::iter(0..ITEMS).map(Ok).forward(sender.into_sink());
        let (items, sent) = block_on(join(receiver.into_stream().collect::<Vec<_>>(), forward));
        assert_eq!((items, sent), (Vec::from_iter(0..ITEMS), Ok(())));
    });
}

#[test]
fn closing_the_sink_drops_its_sender() {
    let (sender, receiver) = channel(1);
    let mut sink = sender.into_sink();
    ready(sink.feed(1)).unwrap();
    assert_eq!([(); 2].map(|()| ready(sink.close())), [Ok(()); 2]);
    assert_eq!([(); 2].map(|()| receiver.try_recv()), [Ok(1), Err(TryRecvError::Disconnected)]);
    assert_eq!(ready(sink.send(2)), Err(SendError(2)));
}

#[test]
fn a_closed_channel_hands_the_item_back() {
    let (sender, receiver) = channel(1);
    let mut sink = sender.into_sink();
    receiver.close();
    assert_eq!(ready(sink.feed(1)), Err(SendError(1)));
    assert_eq!(ready(sink.flush()), Ok(()));
}
