//! Waiting calls, in the order in which they first came.
//!
//! ```text
//!  early    { 2, 3 }                  back after a wake that was in vain, or left far behind
//!  recent   [ 5 | - | 7 | 8 ]         a cell for each ticket from `base` on
//! ```
//!
//! Invariant: the tickets in `early` are those under `base`, which never falls, and the first cell is in use.
//! A newcomer joins and leaves in constant time, and there are not many more cells than entries.

use std::collections::{BTreeMap, VecDeque};

use ringway_primitives::cold_path;

/// Says who came first. Tickets start at 1.
pub type Ticket = u64;

/// How many unused cells are not worth freeing.
pub const KEPT: usize = 64;

/// Entries in the order of their tickets.
pub struct Line<E> {
    early: BTreeMap<Ticket, E>,
    recent: VecDeque<Option<E>>,
    base: Ticket,
    /// The cells that are in use.
    used: usize,
}

impl<E> Default for Line<E> {
    fn default() -> Self {
        Self { early: BTreeMap::new(), recent: VecDeque::new(), base: 1, used: 0 }
    }
}

impl<E> Line<E> {
    /// A ticket that is higher than any that has been in line.
    pub fn next_ticket(&self) -> Ticket {
        self.base + self.recent.len() as Ticket
    }

    /// Adds an entry where its ticket belongs.
    #[inline(always)]
    pub fn join(&mut self, ticket: Ticket, entry: E) {
        if ticket != self.next_ticket() || self.recent.len() > 2 * self.used + KEPT {
            return self.insert(ticket, entry);
        }
        self.recent.push_back(Some(entry));
        self.used += 1;
    }

    /// Removes an entry, unless it has left.
    #[inline(always)]
    pub fn remove(&mut self, ticket: Ticket) -> Option<E> {
        if ticket < self.base {
            return self.early(|early| early.remove(&ticket));
        }
        let entry = match ticket == self.base {
            true => self.recent.pop_front()?.inspect(|_| self.base += 1)?,
            false => self.cell(ticket)?.take()?,
        };
        self.used -= 1;
        while self.recent.len() > self.used && self.recent[0].is_none() {
            (_, self.base) = (self.recent.pop_front(), self.base + 1);
        }
        if self.recent.capacity() > KEPT && self.used == 0 {
            cold_path();
            self.recent = VecDeque::new();
        }
        Some(entry)
    }

    /// An entry, unless it has left.
    #[inline(always)]
    pub fn get(&mut self, ticket: Ticket) -> Option<&mut E> {
        if ticket < self.base {
            self.early(|it| it.get_mut(&ticket))
        } else {
            self.cell(ticket)?.as_mut()
        }
    }

    /// The first entry that is `wanted`. It passes over early ones with a ticket under `from`.
    #[inline(always)]
    pub fn find(&mut self, from: Ticket, wanted: impl Fn(&E) -> bool) -> Option<Ticket> {
        match self.recent.front() {
            Some(first) if self.early.is_empty() && first.iter().all(&wanted) => Some(self.base),
            _ if self.is_empty() => None,
            _ => self.search(from, &wanted),
        }
    }

    /// Every entry.
    pub fn entries(&mut self) -> impl Iterator<Item = &mut E> {
        self.early.values_mut().chain(self.recent.iter_mut().flatten())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.used == 0 && self.early.is_empty()
    }

    /// No entry has a lower ticket.
    pub(super) fn floor(&self) -> Ticket {
        if self.early.is_empty() { self.base } else { 0 }
    }

    #[cold]
    fn insert(&mut self, ticket: Ticket, entry: E) {
        self.spill(ticket.saturating_sub((2 * self.used + KEPT / 2) as Ticket));
        self.base = self.base.max(if self.used == 0 { ticket } else { 0 });
        let Some(index) = ticket.checked_sub(self.base) else {
            return drop(self.early.insert(ticket, entry));
        };
        self.recent.resize_with(self.recent.len().max(index as usize + 1), || None);
        (self.recent[index as usize], self.used) = (Some(entry), self.used + 1);
    }

    #[cold]
    fn search(&mut self, from: Ticket, wanted: &dyn Fn(&E) -> bool) -> Option<Ticket> {
        if let Some((&ticket, _)) = self.early.range(from..).find(|(_, entry)| wanted(entry)) {
            return Some(ticket);
        }
        let index = self.recent.iter().position(|cell| cell.as_ref().is_some_and(wanted));
        let ticket = index.map(|index| self.base + index as Ticket);
        // Or else the next search would pass the same unused cells.
        self.spill(ticket.unwrap_or(self.next_ticket()).saturating_sub(KEPT as Ticket));
        ticket
    }

    /// Moves every entry with a ticket under `end` to `early`.
    fn spill(&mut self, end: Ticket) {
        while self.base < end && self.used > 0 {
            let first = self.base;
            let entry = self.remove(first);
            self.early.extend(entry.map(|entry| (first, entry)));
        }
    }

    #[cold]
    #[inline(never)]
    fn early<'a, V>(&'a mut self, step: impl FnOnce(&'a mut BTreeMap<Ticket, E>) -> V) -> V {
        step(&mut self.early)
    }

    fn cell(&mut self, ticket: Ticket) -> Option<&mut Option<E>> {
        self.recent.get_mut(usize::try_from(ticket - self.base).ok()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_agrees_with_a_sorted_map_and_keeps_few_cells() {
        for (leaves, patience) in [(3, 0), (6, 1), (9, 3)] {
            let (mut line, mut model, mut away) = (Line::default(), BTreeMap::new(), Vec::new());
            let mut random = 1_u64;
            for step in 1..if cfg!(miri) { 100_u64 } else { 3000 } {
                random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let (choice, pick) = (random >> 60, (random >> 32) as usize);
                if choice < leaves && model.len() > patience {
                    // The first few never leave, so unused cells gather behind them.
                    let leaver = patience + pick % (model.len() - patience);
                    let ticket = *model.keys().nth(leaver).unwrap();
                    assert_eq!(
                        [line.remove(ticket), line.remove(ticket)],
                        [model.remove(&ticket), None]
                    );
                    away.push(ticket);
                } else {
                    let new = line.next_ticket() + if choice == 15 { step % 100 } else { 0 };
                    let ticket = away.pop().filter(|_| choice == 14).unwrap_or(new);
                    line.join(ticket, step);
                    assert_eq!(model.insert(ticket, step), None);
                    assert_eq!(line.get(ticket), Some(&mut { step }));
                    assert!(ticket != new || line.recent.len() <= 2 * model.len() + KEPT + 1);
                }
                let wanted = |entry: &u64| entry % (1 + step % 90) == 0;
                let first = model.iter().find(|(_, entry)| wanted(entry));
                assert_eq!(line.find(0, wanted), first.map(|(&ticket, _)| ticket));
                assert!(line.entries().map(|entry| &*entry).eq(model.values()));
                assert!(model.keys().all(|&ticket| ticket >= line.floor()));
            }
            model
                .into_iter()
                .for_each(|(ticket, entry)| assert_eq!(line.remove(ticket), Some(entry)));
            assert!(line.is_empty() && line.recent.capacity() <= KEPT);
        }
    }
}
