//! A seeded random program that logs all that it sees.
//!
//! After each step it polls whatever has been woken, oldest first. So no call overtakes a waiting one,
//! and the log has to be the same on either channel.

use std::task::Poll;

use fastrand::Rng;

use super::mpsc::{Permit, Receiver, Sender, channel};
use crate::support::{Alarm, Task};

/// The permits that a call has won, or `None` if the channel was closed.
type Call<'a> = Task<'a, Option<Vec<Permit<'a, usize>>>>;

struct Program<'a> {
    rng: Rng,
    sender: &'a Sender<usize>,
    receiver: Option<Receiver<usize>>,
    permits: Vec<Permit<'a, usize>>,
    /// Each with the step that began it.
    calls: Vec<(usize, Call<'a>)>,
}

pub fn run(seed: u64) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let (sender, receiver) = channel(rng.usize(1..6));
    let (permits, calls, mut log) = (Vec::new(), Vec::new(), Vec::new());
    let mut program = Program { rng, sender: &sender, receiver: Some(receiver), permits, calls };
    for step in 0..60 {
        let (outcome, finished) = (program.step(step), program.settle(step));
        let (room, len) = (sender.capacity(), program.receiver.as_ref().map(Receiver::len));
        log.push(format!("{step}: {outcome}; finished {finished:?}; room {room}, len {len:?}"));
    }
    log
}

impl<'a> Program<'a> {
    fn step(&mut self, step: usize) -> String {
        let (sender, count) = (self.sender, self.rng.usize(..=self.sender.max_capacity() + 1));
        match (self.rng.u8(..100), &mut self.receiver) {
            (0..10, _) => format!("try_send {:?}", sender.try_send(step)),
            (10..15, _) => {
                let outcome = sender.try_reserve_many(count).map(|new| self.permits.extend(new));
                format!("try_reserve_many({count}) {outcome:?}")
            }
            (15..27, _) => {
                self.begin(step, async move { sender.send(step).await.ok().map(|()| Vec::new()) });
                "send".into()
            }
            (27..32, _) => {
                self.begin(step, async move { Some(vec![sender.reserve().await.ok()?]) });
                "reserve".into()
            }
            (32..42, _) => {
                self.begin(
                    step,
                    async move { Some(sender.reserve_many(count).await.ok()?.collect()) },
                );
                format!("reserve_many({count})")
            }
            (42..47, _) if !self.calls.is_empty() => {
                format!("cancel {}", self.calls.remove(self.rng.usize(..self.calls.len())).0)
            }
            (47..60, _) => format!("use {:?}", self.permits.pop().map(|permit| permit.send(step))),
            (60..70, _) => format!("drop {:?}", self.permits.pop().map(drop)),
            (70..80, Some(receiver)) => format!("try_recv {:?}", receiver.try_recv()),
            (80..98, Some(receiver)) => {
                let mut items = Vec::new();
                let poll = Alarm::new().poll(|it| receiver.poll_recv_many(it, &mut items, count));
                format!("poll_recv_many({count}) {poll:?} {items:?}")
            }
            (98, Some(receiver)) => format!("close {:?}", receiver.close()),
            (99, receiver) => format!("drop the receiver {:?}", receiver.take().map(drop)),
            _ => format!("is_closed {}", sender.is_closed()),
        }
    }

    fn begin(
        &mut self,
        step: usize,
        call: impl Future<Output = Option<Vec<Permit<'a, usize>>>> + 'a,
    ) {
        self.calls.push((step, Task::new(call)));
    }

    /// Polls the new call and those that are woken. Returns which have finished, and whether well.
    fn settle(&mut self, step: usize) -> Vec<(usize, bool)> {
        let mut finished = Vec::new();
        let mut new = self.calls.iter().position(|(began, _)| *began == step);
        while let Some(index) =
            new.take().or_else(|| self.calls.iter().position(|(_, call)| call.alarm.is_woken()))
        {
            if let Poll::Ready(permits) = self.calls[index].1.poll() {
                finished.push((self.calls.remove(index).0, permits.is_some()));
                self.permits.extend(permits.into_iter().flatten());
            }
        }
        finished.sort_unstable();
        finished
    }
}
