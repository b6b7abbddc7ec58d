//! Every form that `select!` and `select_biased!` accept. They need no `unsafe`, and cause no warning.

#![forbid(unsafe_code)]
#![deny(warnings)]

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ringway_any_channel::{Receiver, RecvError, Sender, bounded, never, select, select_biased};

tests!(once:
    commas_are_optional_after_blocks_and_at_the_end,
    a_default_has_every_form_and_any_place,
    a_handle_is_anything_that_dereferences_to_one,
    a_handle_can_be_a_temporary_or_be_moved_in,
    an_arm_can_replace_or_drop_its_handle,
    a_message_can_borrow_what_holds_its_sender,
    a_body_can_jump_out,
    a_message_can_jump_out,
    selections_nest,
    types_are_inferred_and_coerced,
    a_result_is_any_pattern_that_cannot_fail,
    each_expression_is_evaluated_once,
    each_arm_can_move_the_same_value,
    the_callers_names_are_left_alone,
    a_selection_can_have_thirty_two_arms,
    a_spawned_task_can_await_in_any_arm,
    a_constant_can_borrow_never,
);

const NOW: Duration = Duration::ZERO;

/// Asserts that both macros give `expected` for the arms.
macro_rules! both {
    ($expected:expr; $($arms:tt)*) => {
        assert_eq!(select! { $($arms)* }, $expected);
        assert_eq!(select_biased! { $($arms)* }, $expected);
    };
}

/// A receiver that holds `items`, and then fails.
fn holding<T>(items: impl IntoIterator<Item = T>) -> Receiver<T> {
    let (sender, receiver) = bounded(8);
    items.into_iter().for_each(|item| sender.send(item).unwrap());
    receiver
}

fn commas_are_optional_after_blocks_and_at_the_end() {
    let (ready, off, (full, _unread)) = (holding([0]), never::<u8>(), bounded(0));
    both!(1; recv(ready) -> _ => 1);
    both!(1; recv(ready) -> _ => 1,);
    both!(1; recv(ready) -> _ => { 1 });
    both!(1; recv(ready,) -> _ => { 1 },);
    both!(3; recv(off) -> _ => { 1 } send(full, 0) -> _ => { 2 } recv(ready) -> _ => { 3 });
    both!(3; recv(off) -> _ => { 1 }, send(full, 0,) -> _ => 2, recv(ready) -> _ => { 1 } + 2);
    both!(2; recv(off) -> _ => match 1 { 0 => 0, _ => 1 }, default => if off.is_empty() { 2 } else { 3 });
    assert_eq!(select!(recv(ready) -> _ => 1) + select![default => 2], 3);
}

fn a_default_has_every_form_and_any_place() {
    let off = never::<u8>();
    both!(1; default => 1);
    both!(1; default() => 1,);
    both!(1; default(NOW) => { 1 });
    both!(1; default(NOW,) => { 1 },);
    both!(1; default => { 1 } recv(off) -> _ => 2);
    both!(1; default() => 1, recv(off) -> _ => 2);
    both!(1; recv(off) -> _ => { 2 } default(NOW) => { 1 } recv(off) -> _ => { 3 });
    both!(2; default => 1, recv(holding([0])) -> _ => 2);
}

fn a_handle_is_anything_that_dereferences_to_one() {
    let (mut sender, mut receiver) = bounded(2);
    macro_rules! passes {
        ($sender:expr, $receiver:expr) => {
            both!(Ok(()); send($sender, 1) -> sent => sent);
            both!(Ok(1); recv($receiver) -> got => got);
        };
    }
    passes!(&sender, &receiver);
    passes!(&&&sender, &&&receiver);
    passes!(&mut sender, &mut receiver);
    let (boxed, shared) = (Box::new(sender.clone()), Arc::new(receiver.clone()));
    passes!(boxed, shared);
    passes!(*boxed, *shared);
    let (cell, mutex) = (Rc::new(RefCell::new(sender.clone())), Mutex::new(receiver.clone()));
    passes!(cell.borrow(), mutex.lock().unwrap());
    let (senders, optional) = ([sender], Some(receiver));
    passes!(senders[0], optional.as_ref().unwrap_or(&never()));
}

fn a_handle_can_be_a_temporary_or_be_moved_in() {
    let (sender, receiver) = bounded(3);
    both!(Ok(()); send(sender.clone(), 1) -> sent => sent);
    both!(Ok(1); recv(Box::new(receiver.clone())) -> got => got);
    let moved = std::convert::identity::<Sender<u8>>;
    select! { send(moved(sender), 2) -> sent => sent.unwrap() }
    assert!(receiver.iter().eq([2]), "the sender has gone with the selection");
}

fn an_arm_can_replace_or_drop_its_handle() {
    let (mut receiver, other) = (holding([1]), never::<u8>());
    let mut items = Vec::new();
    for _ in 0..3 {
        select! {
            recv(receiver) -> got => match got {
                Ok(item) => items.push(item),
                Err(RecvError) => receiver = never(),
            },
            recv(other) -> _ => receiver = never(),
            default => receiver = holding([2]),
        }
    }
    select! { recv(receiver) -> got => { drop((receiver, other)); items.extend(got) } }
    assert_eq!(items, [1, 2]);

    let (sender, receiver) = bounded(1);
    select! { send(sender, 1) -> _ => { drop(sender); assert!(receiver.iter().eq([1])) } }
}

fn a_message_can_borrow_what_holds_its_sender() {
    struct Counter {
        sender: Sender<u8>,
        receiver: Receiver<u8>,
        count: u8,
    }

    impl Counter {
        fn next(&mut self) -> u8 {
            self.count += 1;
            self.count
        }

        fn patience(&mut self) -> Duration {
            NOW * u32::from(self.next())
        }

        fn step(&mut self) -> u8 {
            select! {
                send(self.sender, self.next()) -> _ => self.next(),
                recv(self.receiver) -> got => got.unwrap() * 10 + self.next(),
                default(self.patience()) => self.next(),
            }
        }
    }

    let (sender, receiver) = bounded(1);
    let mut counter = Counter { sender, receiver, count: 0 };
    assert_eq!([counter.step(), counter.step()], [3, 25]);
}

fn a_body_can_jump_out() {
    fn sum(receiver: &Receiver<u8>) -> Result<u8, RecvError> {
        let mut sum = 0;
        let last = 'items: loop {
            select! {
                recv(receiver) -> got => match got? {
                    0 => continue,
                    1 => return Ok(1),
                    2 => break 2,
                    3 => break 'items 3,
                    item => sum += item,
                },
                default => return Ok(0),
            }
        };
        Ok(sum + last)
    }

    let sums = [[0, 1], [10, 2], [10, 3], [0, 10]].map(|items| sum(&holding(items)));
    assert_eq!(sums, [Ok(1), Ok(12), Ok(13), Err(RecvError)]);
}

fn a_message_can_jump_out() {
    fn relay(items: &[&str], sender: &Sender<u8>) -> Option<u8> {
        for &item in items {
            select! {
                send(sender, match item {
                    "skip" => continue,
                    "stop" => break,
                    "leave" => return Some(1),
                    number => number.parse().ok()?,
                }) -> sent => sent.unwrap(),
            }
        }
        Some(0)
    }

    let (sender, receiver) = bounded(1);
    let outcomes = [["skip", "stop"], ["leave", "1"], ["?", "1"], ["skip", "7"]];
    assert_eq!(outcomes.map(|items| relay(&items, &sender)), [Some(0), Some(1), None, Some(0)]);
    assert!(receiver.try_iter().eq([7]));
}

fn selections_nest() {
    let (source, (sender, receiver)) = (holding([1, 2]), bounded(1));
    let sum = select! {
        send(select! { default => &sender }, select! { recv(source) -> got => got.unwrap() }) -> _ => {
            select_biased! {
                recv(receiver) -> first => select! { recv(source) -> second => first.unwrap() + second.unwrap() },
                default(select! { default => NOW }) => 0,
            }
        }
    };
    assert_eq!(sum, 3);
}

fn types_are_inferred_and_coerced() {
    let (sender, receiver) = bounded(1);
    select! {
        recv(receiver) -> _ => unreachable!(),
        recv(never()) -> got => { let _: Result<u8, _> = got; }
        send(sender, Default::default()) -> sent => sent.unwrap(),
    }
    let text: Option<String> =
        select! { recv(receiver) -> got => got.ok(), default => "".parse().ok() };
    assert_eq!(text.as_deref(), Some(""));

    let (sender, receiver) = bounded::<Box<dyn Fn(&str) -> usize>>(1);
    select! { send(sender, Box::new(|text| text.len())) -> sent => sent.unwrap() }
    let boxed: Box<dyn ToString> = select! {
        recv(receiver) -> got => Box::new(got.unwrap()("abc")),
        default => Box::new("none"),
    };
    assert_eq!(boxed.to_string(), "3");
}

fn a_result_is_any_pattern_that_cannot_fail() {
    let receiver = holding([1; 6]);
    both!(Ok(1); recv(receiver) -> ref got => *got);
    both!(Ok(2); recv(receiver) -> mut got => { got = got.map(|item| item + 1); got });
    both!(Ok(1); recv(receiver) -> got @ (Ok(_) | Err(RecvError)) => got);
}

fn each_expression_is_evaluated_once() {
    let ((sender, _receiver), off, log) = (bounded(1), never::<u8>(), RefCell::new(String::new()));
    let note = |letter| log.borrow_mut().push(letter);
    select! {
        recv({ note('r'); &off }) -> _ => note('!'),
        send({ note('s'); &sender }, note('m')) -> _ => note('b'),
        default({ note('t'); NOW }) => note('!'),
    }
    assert_eq!(*log.borrow(), "trsmb");
}

fn each_arm_can_move_the_same_value() {
    let ((full, _unread), (sender, receiver)) = (bounded(0), bounded(1));
    let (text, assigned) = (String::from("once"), std::cell::OnceCell::new());
    let outcome;
    select! {
        send(full, text) -> _ => outcome = 0,
        send(sender, text) -> _ => outcome = 1,
        default => outcome = assigned.get_or_init(|| text).len(),
    }
    assert_eq!((outcome, receiver.try_recv().as_deref()), (1, Ok("once")));
}

fn the_callers_names_are_left_alone() {
    #[allow(dead_code, reason = "they only shadow the crate's and the prelude's")]
    mod shadowed {
        struct Receiver;
        struct Sender;
        struct Ok;
        struct None;
        struct Some;

        pub fn sum(source: &ringway_any_channel::Receiver<u8>) -> u8 {
            let (handle, result, choice, limit) = (1, 2, 3, 4);
            ringway_any_channel::select! {
                recv(source) -> got => got.unwrap() + handle + result + choice + limit,
            }
        }
    }

    assert_eq!(shadowed::sum(&holding([10])), 20);
}

fn a_selection_can_have_thirty_two_arms() {
    macro_rules! arms {
        ($receivers:ident: $($index:literal)*) => {
            select! { $(recv($receivers[$index]) -> got => ($index, got),)* }
        };
    }
    for ready in [0, 17, 31] {
        let mut receivers = [const { never() }; 32];
        receivers[ready] = holding([7]);
        let chosen = arms!(receivers: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15
            16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
        assert_eq!(chosen, (ready, Ok(7)));
    }
}

fn a_spawned_task_can_await_in_any_arm() {
    fn spawn<V>(task: impl Future<Output = V> + Send + 'static) -> V {
        crate::support::ready(task)
    }

    let (full, off, (sender, _unread)) = (holding([1]), never::<u8>(), bounded(0));
    spawn(async move {
        both!(1; recv(off) -> _ => 0, default => async { 1 }.await);
        both!(1; send(sender, 0) -> _ => 0, default => async { 1 }.await);
        both!(1; recv(off) -> _ => 0, default(NOW) => async { 1 }.await);
        both!(1; recv(full) -> _ => async { 1 }.await, default => 0);
        both!(1; recv(off) -> _ => 0, send(sender, 0) -> _ => 0, default => async { 1 }.await);
    });
}

fn a_constant_can_borrow_never() {
    const OFF: &Receiver<u8> = &never();
    both!(1; recv(OFF) -> _ => 0, default => 1);
}
