//! The batch calls, for threads and for tasks.

use std::collections::VecDeque;
use std::thread;

use futures_executor::block_on;
use ringway_any_channel::{RecvError, Select, SendError, bounded};

use crate::kinds::Kind;
use crate::support::{ITEMS, pending, ready};

tests!(all:
    batches_keep_their_order,
    a_closed_channel_leaves_a_batch_whole,
    an_empty_batch_does_not_wait,
);
tests!(bounded: a_cancelled_batch_keeps_what_is_unsent, a_batch_cut_short_keeps_the_rest);
tests!(queues: a_receive_takes_up_to_its_limit);
tests!(once: a_batch_leaves_reserved_room_alone);

fn batches_keep_their_order(kind: Kind) {
    let (sender, receiver) = kind.with_room(3);
    let sending = thread::spawn(move || {
        let [mut first, mut second] = [0..ITEMS / 2, ITEMS / 2..ITEMS].map(VecDeque::from_iter);
        [sender.send_batch(&mut first), block_on(sender.send_batch_async(&mut second))]
    });
    let mut items = Vec::new();
    while receiver.recv_batch(&mut items, 2).is_ok() {
        _ = block_on(receiver.recv_batch_async(&mut items, 5));
    }
    assert!(items.into_iter().eq(0..ITEMS));
    assert_eq!(sending.join().unwrap(), [Ok(ITEMS as usize / 2); 2]);
}

fn a_closed_channel_leaves_a_batch_whole(kind: Kind) {
    let ((sender, receiver), mut items) = (kind.open(), VecDeque::from([1, 2]));
    sender.close();
    assert_eq!(sender.send_batch(&mut items), Err(SendError(())));
    assert_eq!(ready(sender.send_batch_async(&mut items)), Err(SendError(())));
    assert_eq!(items, [1, 2]);
    assert_eq!(receiver.recv_batch(&mut Vec::new(), 1), Err(RecvError));
    assert_eq!(ready(receiver.recv_batch_async(&mut Vec::new(), 1)), Err(RecvError));
}

fn an_empty_batch_does_not_wait(kind: Kind) {
    let (sender, receiver) = kind.open::<u8>();
    assert_eq!(sender.send_batch(&mut VecDeque::new()), Ok(0));
    assert_eq!(ready(sender.send_batch_async(&mut VecDeque::new())), Ok(0));
    assert_eq!(receiver.recv_batch(&mut Vec::new(), 0), Ok(0));
    assert_eq!(ready(receiver.recv_batch_async(&mut Vec::new(), 0)), Ok(0));
}

fn a_cancelled_batch_keeps_what_is_unsent(kind: Kind) {
    let ((sender, receiver), mut items) = (kind.open(), VecDeque::from([1, 2, 3]));
    drop(pending(sender.send_batch_async(&mut items)));
    assert!(receiver.try_iter().chain(items).eq(1..=3));
}

fn a_batch_cut_short_keeps_the_rest(kind: Kind) {
    let (sender, receiver) = kind.open();
    let sending = thread::spawn(move || {
        let mut items = VecDeque::from_iter(0..5);
        assert_eq!(sender.send_batch(&mut items), Err(SendError(())));
        items
    });
    assert_eq!(receiver.recv(), Ok(0));
    receiver.close();
    assert!(receiver.iter().chain(sending.join().unwrap()).eq(1..5));
}

fn a_receive_takes_up_to_its_limit(kind: Kind) {
    let ((sender, receiver), mut items) = (kind.with_room(5), vec![0]);
    assert_eq!(sender.send_batch(&mut (1..=5).collect()), Ok(5));
    assert_eq!(receiver.recv_batch(&mut items, 2), Ok(2));
    assert_eq!(ready(receiver.recv_batch_async(&mut items, 2)), Ok(2));
    assert_eq!(receiver.recv_batch(&mut items, usize::MAX), Ok(1));
    assert!(items.into_iter().eq(0..=5));
}

fn a_batch_leaves_reserved_room_alone() {
    let ((sender, receiver), mut items) = (bounded(3), VecDeque::from([1, 2, 4]));
    let mut select = Select::new();
    select.send(&sender);
    let operation = select.select();
    drop(pending(sender.send_batch_async(&mut items)));
    assert_eq!(operation.send(&sender, 3), Ok(()));
    assert!(receiver.try_iter().chain(items).eq(1..=4));
}
