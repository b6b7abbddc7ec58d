//! The batch calls for tasks.

use std::collections::VecDeque;

use futures_executor::block_on;
use futures_util::future::join;
use ringway_channel::common::RecvError;
use ringway_testkit::watchdog;

use super::channel;
use crate::support::{ITEMS, pending, ready};

#[test]
fn a_first_poll_moves_what_it_can_up_to_its_limit() {
    let ((mut sender, mut receiver), mut items) = (channel(3), vec![0]);
    assert_eq!(ready(sender.send_batch_async(&mut VecDeque::new())), Ok(0));
    assert_eq!(ready(receiver.recv_batch_async(&mut items, 0)), Ok(0));
    assert_eq!(ready(sender.send_batch_async(&mut [1, 2, 3].into())), Ok(3));
    assert_eq!(ready(receiver.recv_batch_async(&mut items, 2)), Ok(2));
    assert_eq!(ready(receiver.recv_batch_async(&mut items, usize::MAX)), Ok(1));
    assert_eq!(items, [0, 1, 2, 3]);
}

#[test]
fn a_cancelled_receive_has_taken_nothing() {
    let ((sender, mut receiver), mut items) = (channel(2), Vec::new());
    let (future, flag) = pending(receiver.recv_batch_async(&mut items, 2));
    sender.try_send(7).unwrap();
    assert!(flag.is_woken());
    drop(future);
    assert_eq!((items, receiver.try_recv()), (vec![], Ok(7)));
}

#[test]
fn a_batch_larger_than_the_channel_arrives_in_order() {
    watchdog(|| {
        let ((mut sender, mut receiver), mut items) = (channel(3), Vec::new());
        let send = async move { sender.send_batch_async(&mut (0..ITEMS).collect()).await };
        let receive = async {
            loop {
                match receiver.recv_batch_async(&mut items, 2).await {
                    Ok(count) => assert!((1..=2).contains(&count)),
                    Err(error) => return error,
                }
            }
        };
        assert_eq!(block_on(join(receive, send)), (RecvError, Ok(ITEMS as usize)));
        assert!(items.into_iter().eq(0..ITEMS));
    });
}
