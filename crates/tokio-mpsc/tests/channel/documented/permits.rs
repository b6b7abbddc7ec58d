//! Reserving room.

use super::mpsc::channel;
use super::mpsc::error::{SendError, TrySendError};
use crate::support::{now, waiting};

#[test]
fn a_permit_holds_room_and_no_place_in_the_order() {
    let (sender, mut receiver) = channel(2);
    let permit = now(sender.reserve()).unwrap();
    sender.try_send(1).unwrap();
    assert_eq!(sender.try_reserve().unwrap_err(), TrySendError::Full(()));
    assert_eq!(receiver.try_recv(), Ok(1));
    permit.send(2);
    assert_eq!(receiver.try_recv(), Ok(2));
}

#[test]
fn dropped_permits_wake_as_many_senders() {
    let (sender, _receiver) = channel(3);
    let mut permits = now(sender.reserve_many(3)).unwrap();
    let [first, second, third] = [1, 2, 3].map(|item| waiting(sender.send(item)));
    drop(permits.next());
    first.finish().unwrap();
    assert_eq!(permits.len(), 2);
    drop(permits);
    assert_eq!((second.finish(), third.finish()), (Ok(()), Ok(())));
}

#[test]
fn an_owned_permit_gives_its_sender_back() {
    let (sender, mut receiver) = channel(1);
    let permit = now(sender.clone().reserve_owned()).unwrap();
    let Err(TrySendError::Full(sender)) = sender.try_reserve_owned() else { panic!("not full") };
    let (stranger, _) = channel(1);
    let stranger = stranger.try_reserve_owned();
    assert!(matches!(stranger, Err(TrySendError::Closed(_))));
    assert!(permit.same_channel(&permit) && permit.same_channel_as_sender(&sender));
    assert!(!permit.same_channel_as_sender(&stranger.unwrap_err().into_inner()));

    let next = waiting(sender.reserve_owned());
    drop(permit.release());
    let permit = next.finish().unwrap();
    assert!(!receiver.is_closed());
    drop(permit.send(1));
    assert_eq!((now(receiver.recv()), now(receiver.recv())), (Some(1), None));
}

#[test]
fn no_permits_are_always_there_and_too_many_never() {
    let (sender, _receiver) = channel(2);
    for count in [3, usize::MAX] {
        assert_eq!(now(sender.reserve_many(count)).unwrap_err(), SendError(()));
        assert_eq!(sender.try_reserve_many(count).unwrap_err(), TrySendError::Full(()));
    }
    sender.try_send(1).unwrap();
    assert_eq!(sender.try_reserve_many(2).unwrap_err(), TrySendError::Full(()));
    let _gathering = waiting(sender.reserve_many(2));
    assert!(now(sender.reserve_many(0)).unwrap().next().is_none());
    assert!(sender.try_reserve_many(0).unwrap().next().is_none());
}

#[test]
fn reserve_many_gathers_room_and_gives_it_back_if_cancelled() {
    let (sender, mut receiver) = channel(3);
    (0..3).for_each(|item| sender.try_send(item).unwrap());
    let many = waiting(sender.reserve_many(3));
    assert_eq!((receiver.try_recv(), receiver.try_recv()), (Ok(0), Ok(1)));
    assert_eq!((sender.capacity(), sender.try_send(9)), (0, Err(TrySendError::Full(9))));
    let send = waiting(sender.send(3));
    drop(many);
    send.finish().unwrap();
    assert_eq!(sender.capacity(), 1);
}

#[test]
fn rival_reservations_do_not_split_the_room_between_them() {
    let (sender, mut receiver) = channel(3);
    (0..3).for_each(|item| sender.try_send(item).unwrap());
    let [mut first, mut second] = [3, 3].map(|count| waiting(sender.reserve_many(count)));
    for item in 0..3 {
        assert!(second.poll().is_pending() && first.poll().is_pending());
        assert_eq!(receiver.try_recv(), Ok(item));
    }
    assert!(second.poll().is_pending());
    assert_eq!(first.finish().unwrap().len(), 3);
    assert_eq!(second.finish().unwrap().len(), 3);
}

#[test]
fn a_reservation_that_is_complete_stays_so_while_the_next_gathers() {
    let (sender, mut receiver) = channel(4);
    (0..4).for_each(|item| sender.try_send(item).unwrap());
    let first = waiting(sender.reserve_many(2));
    assert_eq!(now(receiver.recv_many(&mut Vec::new(), 3)), 3);
    let second = waiting(sender.reserve_many(2));
    let permits = first.finish().unwrap();
    assert_eq!(receiver.try_recv(), Ok(3));
    assert_eq!((permits.len(), second.finish().unwrap().len()), (2, 2));
}
