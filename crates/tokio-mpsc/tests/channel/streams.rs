//! The stream wrappers, as tokio-stream documents them.

use std::pin::Pin;
use std::task::Poll::{self, Pending, Ready};

use futures_core::Stream;
use ringway_tokio_mpsc::{ReceiverStream, UnboundedReceiverStream, channel, unbounded_channel};

use crate::support::Alarm;

fn next(stream: &mut (impl Stream<Item = u8> + Unpin)) -> Poll<Option<u8>> {
    Alarm::new().poll(|context| Pin::new(&mut *stream).poll_next(context))
}

#[test]
fn a_closed_stream_waits_for_its_permits_and_counts_them() {
    let (sender, receiver) = channel(5);
    let (mut stream, permit) = (ReceiverStream::new(receiver), sender.try_reserve().unwrap());
    sender.try_send(1).unwrap();
    assert_eq!(stream.size_hint(), (1, None));
    stream.close();
    assert_eq!(stream.size_hint(), (1, Some(2)));
    assert_eq!([next(&mut stream), next(&mut stream)], [Ready(Some(1)), Pending]);
    permit.send(2);
    assert_eq!([next(&mut stream), next(&mut stream)], [Ready(Some(2)), Ready(None)]);
}

#[test]
fn a_stream_lends_its_receiver_and_gives_it_back() {
    let (sender, receiver) = unbounded_channel();
    let mut stream = UnboundedReceiverStream::from(receiver);
    (1..=3).for_each(|item| sender.send(item).unwrap());
    drop(sender);
    assert_eq!((stream.size_hint(), stream.as_ref().len()), ((3, Some(3)), 3));
    assert_eq!((next(&mut stream), stream.as_mut().try_recv()), (Ready(Some(1)), Ok(2)));
    assert_eq!(stream.into_inner().try_recv(), Ok(3));
}
