//! Recording calls, and searching for an order in which one FIFO would have answered the same.

use std::collections::{HashSet, VecDeque};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use todc_utils::specifications::Specification;
use todc_utils::{Action, WGLChecker};

use crate::client::Client;
use crate::{Call, Facts, Fault, Tag};

/// What a call did. A batch has one effect an item, since it need not be atomic.
#[derive(Clone, Copy, Debug)]
enum Effect {
    Pushed(Tag),
    Replaced { oldest: Tag, with: Tag },
    Popped(Tag),
    Full,
    NoRoomFor(usize),
    Empty,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    client: u32,
    began: usize,
    ended: usize,
    effect: Effect,
}

/// The exact calls on one queue, which was empty before the first.
pub(super) struct History {
    facts: Facts,
    room: usize,
    clock: AtomicUsize,
    entries: Mutex<Vec<Entry>>,
}

impl History {
    pub fn new(facts: Facts, capacity: usize) -> Self {
        let room = facts.room(capacity);
        Self { facts, room, clock: AtomicUsize::new(0), entries: Mutex::default() }
    }

    /// Makes the call and records it. Returns how many items it moved.
    pub fn record(&self, client: &mut Client<'_>, call: Call) -> usize {
        let (first, seen) = (client.next, client.seen.len());
        let began = self.clock.fetch_add(1, SeqCst);
        let moved = client.call(call);
        let ended = self.clock.fetch_add(1, SeqCst);

        let pushed = (first.index..client.next.index).map(|index| Tag { index, ..first });
        let effects = match (call.produces(), moved, &client.seen[seen..]) {
            (true, 0, _) if call.least() > 1 => vec![Effect::NoRoomFor(call.least())],
            (true, 0, _) => vec![Effect::Full],
            (true, _, &[oldest]) => vec![Effect::Replaced { oldest, with: first }],
            (true, ..) => pushed.map(Effect::Pushed).collect(),
            (false, 0, _) => vec![Effect::Empty],
            (false, _, popped) => popped.iter().copied().map(Effect::Popped).collect(),
        };
        let entry = |effect| Entry { client: first.producer, began, ended, effect };
        self.entries.lock().unwrap().extend(effects.into_iter().map(entry));
        moved
    }

    /// Checks that each call can be given an instant, within its span, at which a FIFO agrees with it.
    pub fn check(&self) -> Result<(), Fault> {
        let mut entries = self.entries.lock().unwrap();
        if !self.facts.is_bounded() {
            thin_backlog(&mut entries);
        }
        let mut actions = Vec::new();
        for (id, entry) in entries.iter().enumerate() {
            let full_at = self.room.saturating_sub(self.held_slots(entry, &entries));
            let operation = Operation { effect: entry.effect, room: self.room, full_at };
            actions.push((entry.began, (id, Action::Call(operation))));
            actions.push((entry.ended, (id, Action::Response(operation))));
        }
        actions.sort_by_key(|&(time, _)| time);
        let actions = actions.into_iter().map(|(_, action)| action).collect();
        if WGLChecker::<Fifo>::is_linearizable(todc_utils::History::from_actions(actions)) {
            return Ok(());
        }
        entries.sort_by_key(|entry| entry.began);
        let lines = entries.iter().map(|Entry { client, began, ended, effect }| {
            format!("  {began:>3} to {ended:>3}  thread {client}  {effect:?}\n")
        });
        Err(Fault::NotLinearizable(lines.collect()))
    }

    /// How many slots other threads may have held during `call`, if those count towards full.
    fn held_slots(&self, call: &Entry, entries: &[Entry]) -> usize {
        if !self.facts.counts_held_slots {
            return 0;
        }
        let holders = entries.iter().filter(|other| {
            let overlaps = other.began < call.ended && call.began < other.ended;
            overlaps && matches!(other.effect, Effect::Pushed(_) | Effect::Popped(_))
        });
        holders.map(|other| other.client).collect::<HashSet<_>>().len()
    }
}

/// Leaves out the items that client 0 both pushed and popped, apart from the first and the last.
///
/// They are a backlog that no other thread touched. Those two stand for it, the audit checks its order,
/// and with all of it the search would take far longer.
fn thin_backlog(entries: &mut Vec<Entry>) {
    let own = entries.iter().filter_map(|entry| match entry.effect {
        Effect::Popped(item) if entry.client == 0 && item.producer == 0 => Some(item),
        _ => None,
    });
    if let [_, middle @ .., _] = &own.collect::<Vec<_>>()[..] {
        entries.retain(|entry| match entry.effect {
            Effect::Pushed(item) | Effect::Popped(item) => !middle.contains(&item),
            _ => true,
        });
    }
}

#[derive(Clone, Copy, Debug)]
struct Operation {
    effect: Effect,
    room: usize,
    /// The least length at which this call may say full.
    full_at: usize,
}

struct Fifo;

impl Specification for Fifo {
    type State = VecDeque<Tag>;
    type Operation = Operation;

    fn init() -> Self::State {
        VecDeque::new()
    }

    fn apply(operation: &Operation, before: &Self::State) -> (bool, Self::State) {
        let mut items = before.clone();
        let agrees = match operation.effect {
            Effect::Pushed(item) => {
                items.push_back(item);
                before.len() < operation.room
            }
            Effect::Replaced { oldest, with } => {
                items.push_back(with);
                before.len() == operation.room && items.pop_front() == Some(oldest)
            }
            Effect::Popped(item) => items.pop_front() == Some(item),
            Effect::Full => before.len() >= operation.full_at,
            Effect::NoRoomFor(count) => before.len() + count > operation.room,
            Effect::Empty => before.is_empty(),
        };
        (agrees, items)
    }
}

#[cfg(test)]
mod tests {
    use super::Effect::*;
    use super::*;
    use crate::Storage;

    const A: Tag = Tag { producer: 0, index: 0 };
    const B: Tag = Tag { producer: 1, index: 0 };
    const EXACT: Facts = Facts::mpmc(Storage::StampedRing);

    fn accepts(facts: Facts, capacity: usize, calls: &[(usize, usize, Effect)]) -> bool {
        let history = History::new(facts, capacity);
        for (client, &(began, ended, effect)) in (0..).zip(calls) {
            history.entries.lock().unwrap().push(Entry { client, began, ended, effect });
        }
        history.check().is_ok()
    }

    #[test]
    fn only_overlapping_calls_may_swap() {
        assert!(accepts(EXACT, 2, &[(0, 2, Pushed(A)), (1, 3, Pushed(B)), (4, 5, Popped(B))]));
        assert!(!accepts(EXACT, 2, &[(0, 1, Pushed(A)), (2, 3, Pushed(B)), (4, 5, Popped(B))]));
    }

    #[test]
    fn empty_is_wrong_after_a_finished_push() {
        assert!(accepts(EXACT, 2, &[(0, 3, Pushed(A)), (1, 2, Empty)]));
        assert!(!accepts(EXACT, 2, &[(0, 5, Pushed(A)), (1, 2, Pushed(B)), (3, 4, Empty)]));
    }

    #[test]
    fn capacity_is_exact() {
        let replace = [(0, 1, Pushed(A)), (2, 3, Replaced { oldest: A, with: B })];
        assert!(accepts(EXACT, 1, &replace) && !accepts(EXACT, 2, &replace));
        assert!(!accepts(EXACT, 1, &[(0, 1, Pushed(A)), (2, 3, Pushed(B))]));
        assert!(!accepts(EXACT, 2, &[(0, 1, Pushed(A)), (2, 3, Full)]));
        let refused = [(0, 1, Pushed(A)), (2, 3, NoRoomFor(2))];
        assert!(accepts(EXACT, 2, &refused) && !accepts(EXACT, 3, &refused));
    }

    #[test]
    fn a_held_slot_counts_only_where_promised_and_only_while_held() {
        let lenient = Facts { counts_held_slots: true, ..EXACT };
        let held = [(0, 5, Pushed(A)), (1, 2, Full), (3, 4, Empty)];
        assert!(accepts(lenient, 1, &held) && !accepts(EXACT, 1, &held));
        assert!(!accepts(lenient, 1, &[(0, 1, Pushed(A)), (2, 3, Popped(A)), (4, 5, Full)]));
    }
}
