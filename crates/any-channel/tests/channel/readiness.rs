//! The `ready` calls of `Select`.

use std::thread;
use std::time::Instant;

use ringway_any_channel::{ReadyTimeoutError, Select, TryReadyError, after, never, select};

use crate::kinds::Kind;
use crate::support::{LONG, SHORT, settle};

tests!(all:
    nothing_is_ready_on_an_idle_channel,
    a_send_makes_a_receive_ready,
    closing_makes_both_sides_ready,
    watching_takes_no_wake_from_a_receiver,
);
tests!(bounded: a_receive_makes_a_send_ready);
tests!(once: a_timer_is_ready_once_it_is_due);

fn nothing_is_ready_on_an_idle_channel(kind: Kind) {
    let ((_sender, receiver), start) = (kind.open::<u8>(), Instant::now());
    let mut select = Select::new();
    select.recv(&receiver);
    assert_eq!(select.try_ready(), Err(TryReadyError));
    assert_eq!(select.ready_timeout(SHORT), Err(ReadyTimeoutError));
    assert!(start.elapsed() >= SHORT);
    assert_eq!(select.ready_deadline(start + 2 * SHORT), Err(ReadyTimeoutError));
    assert!(start.elapsed() >= 2 * SHORT);
}

fn a_send_makes_a_receive_ready(kind: Kind) {
    let ((sender, receiver), off) = (kind.open(), never::<u8>());
    let mut select = Select::new();
    let [_, index] = [select.recv(&off), select.recv(&receiver)];
    thread::scope(|scope| {
        scope.spawn(|| {
            settle();
            sender.send(1).unwrap();
            settle();
            select! { send(sender, 2) -> sent => sent.unwrap() }
        });
        assert_eq!((select.ready(), select.try_ready()), (index, Ok(index)));
        assert_eq!(receiver.try_recv(), Ok(1));
        // A selection that sends stands up again whenever it wakes for no reason.
        let second = std::iter::repeat_with(|| {
            assert_eq!(select.ready_timeout(LONG), Ok(index));
            receiver.try_recv()
        });
        assert_eq!(second.flatten().next(), Some(2));
    });
}

fn a_receive_makes_a_send_ready(kind: Kind) {
    let (sender, receiver) = kind.full(|| 0);
    let mut select = Select::new();
    let index = select.send(&sender);
    assert_eq!(select.try_ready(), Err(TryReadyError));
    let receiving = thread::spawn(move || {
        settle();
        receiver.iter().find(|&item| item > 0)
    });
    assert_eq!(select.ready(), index);
    assert_eq!(sender.try_send(1), Ok(()));
    assert_eq!(receiving.join().unwrap(), Some(1));
}

fn closing_makes_both_sides_ready(kind: Kind) {
    let (sender, receiver) = kind.open::<u8>();
    let mut select = Select::new_biased();
    let [first, second] = [select.recv(&receiver), select.send(&sender)];
    sender.close();
    assert_eq!(select.try_ready(), Ok(first));
    select.remove(first);
    assert_eq!(select.try_ready(), Ok(second));
}

fn watching_takes_no_wake_from_a_receiver(kind: Kind) {
    let (sender, receiver) = kind.open();
    let mut select = Select::new();
    let index = select.recv(&receiver);
    thread::scope(|scope| {
        scope.spawn(move || assert_eq!(select.ready(), index));
        settle();
        let receiving = scope.spawn(|| receiver.recv());
        settle();
        sender.send(1).unwrap();
        assert_eq!(receiving.join().unwrap(), Ok(1));
        sender.close();
    });
}

fn a_timer_is_ready_once_it_is_due() {
    let (start, late, soon) = (Instant::now(), after(LONG), after(SHORT));
    let mut select = Select::new();
    let [_, index] = [select.recv(&late), select.recv(&soon)];
    assert_eq!(select.ready(), index);
    assert!(start.elapsed() >= SHORT && soon.try_recv().is_ok());
    assert_eq!(select.try_ready(), Err(TryReadyError));
}
