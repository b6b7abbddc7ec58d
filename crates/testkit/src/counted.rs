//! Items that count their drops.
//!
//! The counts are relaxed `std` atomics in every build, so they add no step to a loom model and no
//! ordering that could hide a race.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::{fmt, mem};

/// Makes [`Counted`] items and knows how often each was dropped. Clones share one record.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    drops: Arc<Mutex<Vec<Arc<AtomicUsize>>>>,
}

impl Ledger {
    /// A ledger with no items.
    pub fn new() -> Self {
        Self::default()
    }

    /// A new item. Their ids are 0, 1, 2 and so on.
    pub fn item(&self) -> Counted {
        let drops = Arc::new(AtomicUsize::new(0));
        let mut all = self.drops.lock().unwrap();
        all.push(Arc::clone(&drops));
        Counted { id: all.len() - 1, panics: false, drops }
    }

    /// A new item that panics when dropped, after the drop is counted.
    pub fn panicking_item(&self) -> Counted {
        let mut item = self.item();
        item.panics = true;
        item
    }

    /// How often each item was dropped, by id.
    pub fn drops(&self) -> Vec<usize> {
        self.drops.lock().unwrap().iter().map(|drops| drops.load(Relaxed)).collect()
    }

    /// How many items have not been dropped.
    pub fn alive(&self) -> usize {
        self.drops().into_iter().filter(|&drops| drops == 0).count()
    }

    /// Panics unless every item was dropped exactly once.
    #[track_caller]
    pub fn assert_all_dropped_once(&self) {
        for (id, drops) in self.drops().into_iter().enumerate() {
            assert_eq!(drops, 1, "item {id} was dropped {drops} times");
        }
    }
}

/// An item whose drops a [`Ledger`] counts. It is neither `Clone` nor `Default`.
pub struct Counted {
    id: usize,
    panics: bool,
    drops: Arc<AtomicUsize>,
}

impl Counted {
    /// How many items its ledger made before this one.
    pub fn id(&self) -> usize {
        self.id
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        if self.drops.fetch_add(1, Relaxed) > 0 {
            // A second drop would release the ledger's own reference: keep the evidence.
            mem::forget(Arc::clone(&self.drops));
        } else if self.panics {
            panic!("item {} panics when dropped", self.id);
        }
    }
}

impl fmt::Debug for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Counted({})", self.id)
    }
}
