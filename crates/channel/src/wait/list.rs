//! A doubly linked list in a vector, so that joining and leaving take constant time and a waiter
//! need not be pinned.

/// Stands for an entry until it is removed. After that it may stand for another.
pub type Key = usize;

const NONE: Key = Key::MAX;
/// An empty list keeps room for this many entries.
const KEPT: usize = 64;

/// Entries, some or all of which stand in a line.
pub struct List<E> {
    nodes: Vec<Node<E>>,
    /// The first and the last in line.
    ends: [Key; 2],
    /// The first vacant node. The rest follow by their forward links.
    vacant: Key,
    len: usize,
}

struct Node<E> {
    entry: Option<E>,
    /// The nodes behind and ahead, if it is in line.
    links: Option<[Key; 2]>,
}

const BEHIND: usize = 0;
const AHEAD: usize = 1;

impl<E> Default for List<E> {
    #[inline]
    fn default() -> Self {
        Self { nodes: Vec::new(), ends: [NONE; 2], vacant: NONE, len: 0 }
    }
}

impl<E> List<E> {
    /// Adds an entry that is not in line.
    pub fn insert(&mut self, entry: E) -> Key {
        let node = Node { entry: Some(entry), links: None };
        let key = match self.nodes.get_mut(self.vacant) {
            Some(vacant) => {
                let next = std::mem::replace(vacant, node).links.map_or(NONE, |[next, _]| next);
                std::mem::replace(&mut self.vacant, next)
            }
            None => {
                self.nodes.push(node);
                self.nodes.len() - 1
            }
        };
        self.len += 1;
        key
    }

    /// Puts an entry that is not in line at the front, or the back.
    pub fn line_up(&mut self, key: Key, at_front: bool) {
        let (inward, outward) = if at_front { (BEHIND, AHEAD) } else { (AHEAD, BEHIND) };
        let neighbour = self.ends[inward];
        let mut links = [NONE; 2];
        links[inward] = neighbour;
        self.nodes[key].links = Some(links);
        *self.link(neighbour, outward) = key;
        self.ends[inward] = key;
    }

    /// Takes an entry out of the line, if it is in it.
    pub fn step_out(&mut self, key: Key) {
        if let Some([behind, ahead]) = self.nodes[key].links.take() {
            *self.link(behind, AHEAD) = ahead;
            *self.link(ahead, BEHIND) = behind;
        }
    }

    /// Removes an entry, in line or not.
    pub fn remove(&mut self, key: Key) -> Option<E> {
        let entry = self.nodes.get_mut(key)?.entry.take()?;
        self.step_out(key);
        self.nodes[key].links = Some([std::mem::replace(&mut self.vacant, key), NONE]);
        self.len -= 1;
        if self.len == 0 && self.nodes.len() > KEPT {
            *self = Self::default();
        }
        Some(entry)
    }

    /// The entry of `key`, if it has one.
    pub fn get(&mut self, key: Key) -> Option<&mut E> {
        self.nodes.get_mut(key)?.entry.as_mut()
    }

    /// The first in line.
    pub fn front(&self) -> Option<Key> {
        Some(self.ends[BEHIND]).filter(|&key| key != NONE)
    }

    /// The one behind `key`, which is in line.
    pub fn behind(&self, key: Key) -> Option<Key> {
        self.nodes[key].links.map(|links| links[BEHIND]).filter(|&key| key != NONE)
    }

    /// The link of a node in line. The line is a ring, closed by `NONE`, whose links are the ends.
    fn link(&mut self, key: Key, direction: usize) -> &mut Key {
        match self.nodes.get_mut(key).and_then(|node| node.links.as_mut()) {
            Some(links) => &mut links[direction],
            None => &mut self.ends[direction],
        }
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
            let choice = step * step % 7;
            if choice < 3 || model.is_empty() {
                let key = list.insert(step);
                list.line_up(key, choice == 0);
                model.insert(if choice == 0 { 0 } else { model.len() }, (key, step));
            } else {
                let (key, entry) = model.remove(step % model.len()).unwrap();
                assert_eq!([list.remove(key), list.remove(key)], [Some(entry), None]);
            }
            let line = std::iter::successors(list.front(), |&key| list.behind(key));
            assert!(line.eq(model.iter().map(|&(key, _)| key)));
        }
        model.into_iter().for_each(|(key, entry)| assert_eq!(list.remove(key), Some(entry)));
        assert!(list.front().is_none() && list.nodes.len() <= KEPT);
    }
}
