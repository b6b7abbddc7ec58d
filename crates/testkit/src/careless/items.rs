//! What becomes of a program's items.

use std::cell::RefCell;

thread_local! {
    static DROPS: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// An item that counts its drops. It owns no memory, so a forgotten future leaks none.
pub struct Item(pub(super) usize);

impl Drop for Item {
    fn drop(&mut self) {
        DROPS.with_borrow_mut(|drops| drops[self.0] += 1);
    }
}

/// What the sender of an item has learned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    /// Nothing: the send is pending, or was cancelled at a rendezvous.
    Unknown,
    Accepted,
    Unsent,
    /// Nothing, and it may be inside a forgotten future.
    Forgotten,
}

/// The record of every item. A thread has one at a time.
pub(super) struct Record {
    fates: Vec<Fate>,
    received: Vec<bool>,
}

impl Record {
    pub(super) fn new() -> Self {
        DROPS.take();
        Self { fates: Vec::new(), received: Vec::new() }
    }

    /// The number of the next item.
    pub(super) fn next(&self) -> usize {
        self.fates.len()
    }

    pub(super) fn item(&mut self) -> Item {
        DROPS.with_borrow_mut(|drops| drops.push(0));
        self.fates.push(Fate::Unknown);
        self.received.push(false);
        Item(self.next() - 1)
    }

    pub(super) fn set(&mut self, id: usize, fate: Fate) {
        self.fates[id] = fate;
    }

    pub(super) fn receive(&mut self, item: Item) {
        self.received[item.0] = true;
    }

    /// The items whose sends have finished, and that nobody has received.
    pub(super) fn outstanding(&self) -> Vec<usize> {
        let is_outstanding = |&id: &usize| self.fates[id] == Fate::Accepted && !self.received[id];
        (0..self.next()).filter(is_outstanding).collect()
    }

    /// Checks the record once the channel is gone.
    pub(super) fn check(&self) {
        for (id, drops) in DROPS.take().into_iter().enumerate() {
            let (fate, is_received) = (self.fates[id], self.received[id]);
            let is_leaked = drops == 0 && fate == Fate::Forgotten;
            assert!(drops == 1 || is_leaked, "item {id} was dropped {drops} times");
            assert!(fate != Fate::Unsent || !is_received, "item {id} arrived although unsent");
        }
    }
}
