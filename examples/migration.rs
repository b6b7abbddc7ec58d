//! Tries the right-hand side of each table in `docs/migration.md`, in the order of its rows.

use std::io::{Read, Write};
use std::iter::from_fn;
use std::pin::{Pin, pin};
use std::task::Poll::{self, Pending, Ready};
use std::task::{Context, Waker};
use std::time::{Duration, Instant};

use futures_core::Stream;
use futures_sink::Sink;
use ringway_any_channel as any;
use ringway_mpmc::Queue;
use ringway_mpsc::channel as mpsc;
use ringway_msqueue::SegmentQueue;
use ringway_spsc as spsc;

fn idle() -> Context<'static> {
    Context::from_waker(Waker::noop())
}

fn poll<R>(future: impl Future<Output = R>) -> Poll<R> {
    pin!(future).poll(&mut idle())
}

fn next(stream: &mut (impl Stream<Item = u8> + Unpin)) -> Poll<Option<u8>> {
    Pin::new(stream).poll_next(&mut idle())
}

/// Hands `item` over if the sink is ready, and does not flush.
fn feed(sink: &mut (impl Sink<u8> + Unpin), item: u8) -> bool {
    let mut sink = Pin::new(sink);
    matches!(sink.as_mut().poll_ready(&mut idle()), Ready(Ok(()))) && sink.start_send(item).is_ok()
}

fn send(sink: &mut (impl Sink<u8> + Unpin), item: u8) {
    assert!(feed(sink, item) && matches!(Pin::new(sink).poll_flush(&mut idle()), Ready(Ok(()))));
}

#[test]
fn tokio() {
    use ringway_tokio_mpsc::{self as mpsc, PollSendError, PollSender};

    let (sender, receiver) = mpsc::channel(1);
    let (mut sink, mut stream) = (PollSender::new(sender), mpsc::ReceiverStream::new(receiver));
    assert!(feed(&mut sink, 1) && !feed(&mut sink, 2));
    sink.close();
    assert_eq!(sink.send_item(3).map_err(PollSendError::into_inner), Err(Some(3)));
    assert_eq!([next(&mut stream), next(&mut stream)], [Ready(Some(1)), Ready(None)]);

    let (sender, receiver) = mpsc::unbounded_channel();
    sender.send(1).unwrap();
    assert_eq!(next(&mut mpsc::UnboundedReceiverStream::new(receiver)), Ready(Some(1)));
}

#[test]
fn a_sink_is_not_a_poll_sender() {
    let (sender, receiver) = mpsc::bounded(1);
    let mut sink = sender.into_sink();
    assert!(feed(&mut sink, 1) && feed(&mut sink, 2));
    drop(sink);
    assert!(receiver.iter().eq([1]));
}

#[test]
fn std() {
    use std::sync::mpsc::{RecvTimeoutError, TryRecvError, TrySendError};

    let (sender, receiver): (mpsc::UnboundedSender<u8>, mpsc::UnboundedReceiver<u8>) =
        mpsc::unbounded();
    (1..=3).for_each(|item| sender.send(item).unwrap());
    assert_eq!((receiver.recv(), receiver.iter().next()), (Ok(1), Some(2)));
    assert!(receiver.try_iter().eq([3]));

    let (sender, receiver): (mpsc::Sender<u8>, mpsc::Receiver<u8>) = mpsc::bounded(1);
    assert_eq!(receiver.try_recv(), Err(TryRecvError::Empty));
    assert_eq!(receiver.recv_timeout(Duration::ZERO), Err(RecvTimeoutError::Timeout));
    assert_eq!((sender.try_send(1), sender.try_send(2)), (Ok(()), Err(TrySendError::Full(2))));
}

#[test]
fn flume() {
    let (sender, receiver) = any::bounded::<u8>(5);
    sender.send(1).unwrap();
    sender.try_send(2).unwrap();
    sender.send_timeout(3, Duration::ZERO).unwrap();
    sender.send_deadline(4, Instant::now()).unwrap();
    assert_eq!(poll(sender.send_async(5)), Ready(Ok(())));
    assert_eq!(poll(sender.send_async(6)), Pending);
    assert_eq!((receiver.recv(), receiver.try_recv()), (Ok(1), Ok(2)));
    assert_eq!(receiver.recv_timeout(Duration::ZERO), Ok(3));
    assert_eq!(receiver.recv_deadline(Instant::now()), Ok(4));
    assert_eq!([(); 2].map(|()| poll(receiver.recv_async())), [Ready(Ok(5)), Pending]);

    let (sender, receiver) = any::unbounded::<u8>();
    assert!(sender.downgrade().upgrade().unwrap().same_channel(&sender));
    (1..=2).for_each(|item| sender.send(item).unwrap());
    assert!(receiver.drain().inspect(|item| sender.send(item + 2).unwrap()).eq([1, 2]));
    assert_eq!((receiver.drain().next(), receiver.len()), (Some(3), 1));
    assert_eq!((receiver.clone().sender_count(), sender.receiver_count()), (1, 2));

    send(&mut sender.clone().into_sink(), 5);
    assert_eq!(next(&mut receiver.clone().into_stream()), Ready(Some(4)));
    assert_eq!(poll(async move { sender.send_async(6).await }), Ready(Ok(())));
    assert_eq!(any::select! { recv(receiver) -> item => item }, Ok(5));
    assert!(receiver.is_disconnected());
    assert_eq!((receiver.recv(), receiver.recv()), (Ok(6), Err(any::RecvError)));
}

#[test]
fn async_channel() {
    let (sender, mut receiver) = any::bounded::<u8>(1);
    assert_eq!(poll(sender.send_async(1)), Ready(Ok(())));
    assert_eq!(poll(receiver.recv_async()), Ready(Ok(1)));
    sender.send(2).unwrap();
    assert_eq!(receiver.recv(), Ok(2));
    assert_eq!((sender.force_send(3), sender.force_send(4)), (Ok(None), Ok(Some(3))));
    assert_eq!((sender.len(), sender.capacity()), (1, Some(1)));
    assert_eq!((sender.sender_count(), receiver.receiver_count()), (1, 1));

    assert_eq!((poll(sender.closed()), sender.is_closed()), (Pending, false));
    let () = sender.downgrade().upgrade().unwrap().close();
    assert_eq!((poll(sender.closed()), receiver.is_closed()), (Ready(()), true));
    assert_eq!(sender.try_send(5), Err(any::TrySendError::Disconnected(5)));
    assert_eq!(next(&mut receiver), Ready(Some(4)));
    assert_eq!(receiver.try_recv(), Err(any::TryRecvError::Disconnected));
}

#[test]
fn futures_channel() {
    let (sender, mut receiver) = mpsc::bounded::<u8>(1);
    assert_eq!(poll(sender.send_async(1)), Ready(Ok(())));
    assert!(sender.clone().try_send(2).is_err());
    assert_eq!(poll(receiver.recv_async()), Ready(Ok(1)));
    send(&mut sender.clone().into_sink(), 3);
    assert!(sender.same_channel(&sender.clone()));
    sender.close();
    assert_eq!(next(&mut receiver), Ready(Some(3)));
    assert_eq!(receiver.try_recv(), Err(mpsc::TryRecvError::Disconnected));

    let (sender, receiver) = mpsc::unbounded::<u8>();
    sender.send(1).unwrap();
    receiver.close();
    assert_eq!((sender.is_closed(), receiver.try_recv()), (true, Ok(1)));
}

#[test]
fn crossbeam_queue_and_concurrent_queue() {
    let queue = Queue::<u8>::new(2);
    assert_eq!([1, 2, 3].map(|item| queue.push(item)), [Ok(()), Ok(()), Err(3)]);
    assert_eq!((queue.force_push(4), queue.capacity()), (Some(1), 2));
    assert_eq!((queue.len(), queue.is_empty(), queue.is_full()), (2, false, true));
    assert_eq!(queue.pop(), Some(2));
    assert!(queue.into_iter().eq([4]));

    let queue = SegmentQueue::<u8>::new();
    (1..=3).for_each(|item| queue.push(item));
    assert_eq!((queue.len(), queue.is_empty()), (3, false));
    assert!(from_fn(|| queue.pop()).take(2).eq([1, 2]));
    assert!(queue.into_iter().eq([3]));

    for (sender, receiver) in [any::bounded::<u8>(1), any::unbounded()] {
        sender.try_send(1).unwrap();
        sender.close();
        assert!(sender.is_closed() && sender.try_send(2).is_err());
        assert_eq!(receiver.try_recv(), Ok(1));
    }
}

#[test]
fn rtrb() {
    let (mut producer, mut consumer) = spsc::bounded::<u8>(3);
    assert_eq!((consumer.peek().copied(), consumer.pop()), (None, None));
    assert_eq!((producer.push(1), producer.push_slice(&[2, 3, 4])), (Ok(()), 2));
    assert_eq!(producer.push(4), Err(4));
    assert_eq!((consumer.len(), producer.capacity() - producer.len()), (3, 0));
    let mut two = [0; 2];
    assert_eq!((consumer.pop_slice(&mut two), two), (2, [1, 2]));
    assert!(!producer.push_slice_all(&[4, 5, 6]) && producer.push_slice_all(&[4]));
    assert_eq!(producer.write_chunk(9).fill(5..), 1);

    let mut chunk = consumer.read_chunk(9);
    chunk.as_mut_slices().0[0] = 7;
    assert_eq!(<[_; 2]>::from(chunk.as_slices()).concat(), [7, 4, 5]);
    chunk.commit(2);
    producer.write_chunk_default(1).commit_all();
    drop(producer);
    assert!(consumer.is_abandoned() && consumer.iter().eq(&[5, 0]));
}

#[test]
fn ringbuf() {
    let mut queue = spsc::StaticQueue::<u8, 1>::new();
    let (mut producer, mut consumer) = queue.split_mut();
    assert_eq!((producer.push(1), producer.push(2)), (Ok(()), Err(2)));
    *consumer.peek_mut().unwrap() += 2;
    assert_eq!((consumer.peek().copied(), consumer.pop()), (Some(3), Some(3)));

    let (mut producer, mut consumer) = spsc::bounded::<u8>(4);
    assert_eq!(producer.write_chunk(usize::MAX).fill(1..=3), 3);
    assert_eq!((consumer.len(), producer.capacity() - producer.len()), (3, 1));
    assert_eq!(<[_; 2]>::from(consumer.read_chunk(usize::MAX).as_slices()).concat(), [1, 2, 3]);
    consumer.read_chunk(1).commit_all();
    assert!(from_fn(|| consumer.pop()).eq([2, 3]));
    assert!(!producer.is_abandoned() && !consumer.is_abandoned());

    assert_eq!((producer.push_slice(b"a"), producer.write(b"bcde").unwrap()), (1, 3));
    assert!(producer.is_full() && consumer.iter().eq(b"abcd"));
    assert_eq!((consumer.pop_slice(&mut [0]), consumer.read(&mut [0]).unwrap()), (1, 1));
    assert_eq!((consumer.clear(), consumer.is_empty()), (2, true));

    let queue = Queue::<u8>::new(1);
    assert_eq!((queue.force_push(1), queue.force_push(2)), (None, Some(1)));
}
