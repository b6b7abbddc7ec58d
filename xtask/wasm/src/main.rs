//! The `try_` and async calls of every channel, for `wasm32-unknown-unknown`.
//!
//! There, reading a clock, sleeping and waiting on a condition variable all panic, so a run that ends
//! has done none of them. `run.mjs` starts it under node.

use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use ringway_any_channel::select;

/// Enough to go round every ring, and for blocks to grow.
const ITEMS: u32 = 1000;

fn poll<F: Future>(future: Pin<&mut F>) -> Poll<F::Output> {
    future.poll(&mut Context::from_waker(Waker::noop()))
}

macro_rules! check {
    ($($channel:expr),+) => {$({
        #[allow(unused_mut, reason = "only a single end's async calls take `&mut self`")]
        let (mut sender, mut receiver) = $channel;
        for _ in 0..3 {
            assert!(receiver.try_recv().is_err());
            let sent = (0..ITEMS).take_while(|&item| sender.try_send(item).is_ok()).count() as u32;
            {
                let mut send = pin!(sender.send_async(sent));
                let has_room = poll(send.as_mut()).is_ready();
                assert_eq!(has_room, sent == ITEMS);
                assert_eq!(receiver.try_recv(), Ok(0));
                assert!(has_room || poll(send).is_ready());
            }
            assert!(receiver.try_iter().eq(1..=sent));

            let mut receive = pin!(receiver.recv_async());
            assert!(poll(receive.as_mut()).is_pending());
            assert_eq!(poll(pin!(sender.send_async(7))), Poll::Ready(Ok(())));
            assert_eq!(poll(receive), Poll::Ready(Ok(7)));
        }
        let mut receive = pin!(receiver.recv_async());
        assert!(poll(receive.as_mut()).is_pending());
        drop(sender);
        assert!(matches!(poll(receive), Poll::Ready(Err(_))));
    })+};
}

fn check_rendezvous() {
    let (sender, receiver) = ringway_any_channel::bounded(0);
    assert!(sender.try_send(1).is_err() && receiver.try_recv().is_err());
    let (mut send, mut receive) = (pin!(sender.send_async(2)), pin!(receiver.recv_async()));
    let mut done = [false; 2];
    for _ in 0..3 {
        done[0] = done[0] || poll(send.as_mut()) == Poll::Ready(Ok(()));
        done[1] = done[1] || poll(receive.as_mut()) == Poll::Ready(Ok(2));
    }
    assert_eq!(done, [true; 2]);
}

fn check_select() {
    let (sender, receiver) = ringway_any_channel::bounded(1);
    let look = || {
        select! {
            recv(receiver) -> item => item.ok(),
            default => None,
        }
    };
    assert_eq!((look(), sender.try_send(3), look()), (None, Ok(()), Some(3)));
}

fn main() {
    check!(
        ringway_spsc::channel::bounded(16),
        ringway_mpsc::channel::bounded(16),
        ringway_mpsc::channel::unbounded(),
        ringway_mpmc::channel::bounded(16),
        ringway_msqueue::channel::unbounded(),
        ringway_any_channel::bounded(16),
        ringway_any_channel::unbounded()
    );
    check_rendezvous();
    check_select();
}
