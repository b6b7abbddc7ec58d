//! A doubly linked list in a slab, so that joining and leaving take constant time and a waiter need not
//! be pinned.

/// Stands for an entry until it is removed. After that it may stand for another.
pub type Key = usize;

const NONE: Key = Key::MAX;
/// An empty list keeps room for this many entries.
const KEPT: usize = 64;

/// Entries, some or all of which are linked in a line.
pub struct List<E> {
    nodes: Vec<Node<E>>,
    first: Key,
    last: Key,
    /// The first vacant node. The rest follow by `next`.
    vacant: Key,
    len: usize,
}

/// One that is not linked is its own `previous`.
struct Node<E> {
    entry: Option<E>,
    previous: Key,
    next: Key,
}

impl<E> Default for List<E> {
    #[inline]
    fn default() -> Self {
        Self { nodes: Vec::new(), first: NONE, last: NONE, vacant: NONE, len: 0 }
    }
}

impl<E> List<E> {
    /// How many entries there are, linked or not.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Adds an entry that is not linked.
    #[inline]
    pub fn insert(&mut self, entry: E) -> Key {
        let (key, node) = self.occupy(entry);
        node.previous = key;
        key
    }

    #[inline(always)]
    fn occupy(&mut self, entry: E) -> (Key, &mut Node<E>) {
        if self.vacant == NONE {
            self.grow();
        }
        let (key, node) = (self.vacant, &mut self.nodes[self.vacant]);
        (self.vacant, self.len) = (node.next, self.len + 1);
        // A vacant node has no entry to drop.
        std::mem::forget(node.entry.replace(entry));
        (key, node)
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.vacant = self.nodes.len();
        self.nodes.push(Node { entry: None, previous: NONE, next: NONE });
    }

    /// Adds an entry at the back of the line.
    #[inline]
    pub fn push_back(&mut self, entry: E) -> Key {
        self.link(entry, self.last, NONE)
    }

    /// Adds an entry to a line that is in the order of `rank`. It searches from both ends.
    pub fn push_ranked(&mut self, entry: E, rank: impl Fn(&E) -> u64) -> Key {
        let (own, mut front, mut back) = (Some(rank(&entry)), self.first, self.last);
        let rank = |key: Key| self.nodes.get(key).and_then(|node| node.entry.as_ref()).map(&rank);
        let (previous, next) = loop {
            if rank(back) <= own {
                break (back, self.nodes.get(back).map_or(self.first, |node| node.next));
            } else if rank(front) > own {
                break (self.nodes[front].previous, front);
            }
            (front, back) = (self.nodes[front].next, self.nodes[back].previous);
        };
        self.link(entry, previous, next)
    }

    /// Takes an entry out of the line, if it is in it.
    #[inline]
    pub fn unlink(&mut self, key: Key) {
        let node = &mut self.nodes[key];
        let (previous, next) = (std::mem::replace(&mut node.previous, key), node.next);
        if previous != key {
            (*self.after(previous), *self.before(next)) = (next, previous);
        }
    }

    /// Removes an entry, linked or not.
    #[inline]
    pub fn remove(&mut self, key: Key) -> Option<E> {
        self.get(key)?;
        self.unlink(key);
        self.vacate(key)
    }

    #[inline(always)]
    fn vacate(&mut self, key: Key) -> Option<E> {
        let node = &mut self.nodes[key];
        (node.next, self.vacant, self.len) = (self.vacant, key, self.len - 1);
        let entry = node.entry.take();
        if self.len == 0 && self.nodes.len() > KEPT {
            self.release();
        }
        entry
    }

    #[cold]
    #[inline(never)]
    fn release(&mut self) {
        *self = Self::default();
    }

    /// The entry of `key`, if it has one.
    #[inline]
    pub fn get(&mut self, key: Key) -> Option<&mut E> {
        self.nodes.get_mut(key)?.entry.as_mut()
    }

    /// The keys of every entry, linked or not.
    pub fn keys(&self) -> impl Iterator<Item = Key> {
        (0..self.nodes.len()).filter(|&key| self.nodes[key].entry.is_some())
    }

    /// The first in line.
    #[inline]
    pub fn front(&self) -> Option<Key> {
        Some(self.first).filter(|&key| key != NONE)
    }

    /// The last in line.
    #[inline]
    pub fn back(&self) -> Option<Key> {
        Some(self.last).filter(|&key| key != NONE)
    }

    /// The one behind `key`, which is linked.
    #[inline]
    pub fn next(&self, key: Key) -> Option<Key> {
        Some(self.nodes[key].next).filter(|&key| key != NONE)
    }

    #[inline]
    pub(super) fn first(&self) -> Option<&E> {
        self.nodes.get(self.first)?.entry.as_ref()
    }

    #[inline]
    pub(super) fn pop_front_if(&mut self, wanted: impl FnOnce(&E) -> bool) -> Option<E> {
        let (key, node) = (self.first, self.nodes.get(self.first)?);
        if !node.entry.as_ref().is_some_and(wanted) {
            return None;
        }
        self.first = node.next;
        *self.before(self.first) = NONE;
        self.vacate(key)
    }

    #[inline(always)]
    fn link(&mut self, entry: E, previous: Key, next: Key) -> Key {
        let (key, node) = self.occupy(entry);
        (node.previous, node.next) = (previous, next);
        (*self.after(previous), *self.before(next)) = (key, key);
        key
    }

    /// The line is a ring, closed by `NONE`, whose links are the two ends.
    #[inline]
    fn after(&mut self, key: Key) -> &mut Key {
        self.nodes.get_mut(key).map_or(&mut self.first, |node| &mut node.next)
    }

    #[inline]
    fn before(&mut self, key: Key) -> &mut Key {
        self.nodes.get_mut(key).map_or(&mut self.last, |node| &mut node.previous)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use super::*;

    #[test]
    fn the_line_agrees_with_a_deque() {
        let (mut list, mut model) = (List::default(), VecDeque::new());
        for step in 0..if cfg!(miri) { 60_usize } else { 600 } {
            match step * step % 7 {
                0 => {
                    let entry = step * 5 % (step + 1) / 2;
                    let place = model.partition_point(|&(_, held)| held <= entry);
                    model.insert(place, (list.push_ranked(entry, |&entry| entry as u64), entry));
                }
                choice if choice < 3 || model.is_empty() => {
                    model.push_back((list.push_back(step), step));
                }
                _ => {
                    let (key, entry) = model.remove(step % model.len()).unwrap();
                    assert_eq!([list.remove(key), list.remove(key)], [Some(entry), None]);
                }
            }
            let line = std::iter::successors(list.front(), |&key| list.next(key));
            assert!(line.eq(model.iter().map(|&(key, _)| key)));
        }
        model
            .into_iter()
            .for_each(|(_, entry)| assert_eq!(list.pop_front_if(|_| true), Some(entry)));
        assert!(list.front().is_none() && list.nodes.len() <= KEPT);
    }
}
