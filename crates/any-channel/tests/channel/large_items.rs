//! No call copies its item far down the stack, even in a debug build.

use std::collections::VecDeque;
use std::thread;

use futures_executor::block_on;
use ringway_any_channel::{Receiver, Select, Sender, select};
use ringway_testkit::suite::panic_message;

use crate::kinds::Kind;
use crate::support::{LONG, SHORT, pending, settle};

tests!(all: #[cfg_attr(miri, ignore = "has no limit on the stack")] every_call_fits_a_small_stack);

type Large = [u8; 64 << 10];
type Sends = fn(&Sender<Large>) -> bool;
type Receives = fn(&Receiver<Large>) -> bool;

const STACK: usize = 1536 << 10;
const ITEM: &Large = &[7; 64 << 10];

const SENDS: [Sends; 8] = [
    |sender| sender.send(*ITEM).is_ok(),
    |sender| sender.send_timeout(*ITEM, LONG).is_ok(),
    |sender| sender.try_send(*ITEM).is_ok() || SENDS[0](sender),
    |sender| sender.send_batch(&mut batch()).is_ok(),
    |sender| block_on(sender.send_async(*ITEM)).is_ok(),
    |sender| block_on(sender.send_batch_async(&mut batch())).is_ok(),
    |sender| select! { send(sender, *ITEM) -> sent => sent.is_ok() },
    |sender| {
        let mut select = Select::new();
        select.send(sender);
        select.select().send(sender, *ITEM).is_ok()
    },
];

const RECEIVES: [Receives; 9] = [
    |receiver| receiver.recv().as_ref() == Ok(ITEM),
    |receiver| receiver.recv_timeout(LONG).as_ref() == Ok(ITEM),
    |receiver| receiver.try_recv().is_ok() || RECEIVES[0](receiver),
    |receiver| receiver.recv_batch(&mut Vec::new(), 1) == Ok(1),
    |receiver| block_on(receiver.recv_async()).as_ref() == Ok(ITEM),
    |receiver| block_on(receiver.recv_batch_async(&mut Vec::new(), 1)) == Ok(1),
    |receiver| select! { recv(receiver) -> got => got.as_ref() == Ok(ITEM) },
    |receiver| receiver.iter().next().as_ref() == Some(ITEM),
    |receiver| {
        let mut select = Select::new();
        select.recv(receiver);
        panic_message(|| drop(select.select()));
        RECEIVES[0](receiver)
    },
];

fn batch() -> VecDeque<Large> {
    vec![*ITEM].into()
}

fn on_small_stack(name: String, job: impl FnOnce() + Send) {
    thread::scope(|scope| {
        thread::Builder::new().name(name).stack_size(STACK).spawn_scoped(scope, job).unwrap();
    });
}

fn every_call_fits_a_small_stack(kind: Kind) {
    // Each call is made three times beside a slow partner, so that it has to wait.
    for (index, send) in SENDS.into_iter().enumerate() {
        let (sender, receiver) = kind.open();
        let partner = thread::spawn(move || (0..3).all(|_| slowly(|| RECEIVES[6](&receiver))));
        on_small_stack(format!("send {index}"), move || assert!((0..3).all(|_| send(&sender))));
        assert!(partner.join().unwrap());
    }
    for (index, receive) in RECEIVES.into_iter().enumerate() {
        let (sender, receiver) = kind.open();
        let partner = thread::spawn(move || [0, 6, 0].map(|call| slowly(|| SENDS[call](&sender))));
        on_small_stack(format!("receive {index}"), move || {
            assert!((0..3).all(|_| receive(&receiver)));
        });
        assert_eq!(partner.join().unwrap(), [true; 3]);
    }
    on_small_stack("cancel and drop".into(), || {
        let (sender, receiver) = kind.open();
        assert!(select! { recv(receiver) -> _ => false, default(SHORT) => true });
        let waiting = pending(receiver.recv_async());
        assert!(SENDS[0](&sender));
        drop(waiting);
    });
}

fn slowly(call: impl FnOnce() -> bool) -> bool {
    settle();
    call()
}
