//! Queues with a planted fault, which the checks must reject.
//!
//! All are one small ring for one producer and many consumers, so each differs from [`Sound`] by its
//! fault alone. The ring carries tickets and the items wait in a locked table: a race loses or
//! repeats a ticket, and is never undefined behaviour.

use std::collections::HashMap;
use std::iter::repeat_n;
use std::sync::Mutex;

use ringway_primitives::sync::AtomicUsize;
use ringway_primitives::sync::Ordering::SeqCst;

use crate::{Consumer, Ends, Facts, Producer, Shape, Storage, Subject};

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    IndexBeforeValue,
    WrappedIndex,
    TwoProducers,
    EarlyEmpty,
}

macro_rules! flawed {
    ($($(#[$doc:meta])* $name:ident: $flaw:ident;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Subject for $name {
            const FACTS: Facts = Facts {
                many_producers: matches!(Flaw::$flaw, Flaw::TwoProducers),
                ..Facts::mpmc(Storage::Ring)
            };

            fn lend<T: Send>(shape: Shape, test: &mut dyn FnMut(Ends<'_, T>)) {
                test(Ring::new(shape.capacity, Flaw::$flaw).ends(shape))
            }
        }
    )*};
}

flawed! {
    /// The ring with no fault, which the checks must accept.
    Sound: None;
    /// Publishes its index before its value.
    IndexBeforeValue: IndexBeforeValue;
    /// Keeps no lap in its indices, so a stale compare-and-swap can win.
    WrappedIndex: WrappedIndex;
    /// Lets two producers use a ring that is right for one.
    TwoProducers: TwoProducers;
    /// Says empty when it has only lost a race.
    EarlyEmpty: EarlyEmpty;
}

struct Ring<T> {
    flaw: Flaw,
    head: AtomicUsize,
    tail: AtomicUsize,
    /// The indices count up to this, then start again.
    period: usize,
    /// One more than the capacity, which tells full from empty.
    tickets: Vec<AtomicUsize>,
    /// The last ticket given out, and the items that have not been collected.
    table: Mutex<(usize, HashMap<usize, T>)>,
}

impl<T: Send> Ring<T> {
    fn new(capacity: usize, flaw: Flaw) -> Self {
        let laps = if flaw == Flaw::WrappedIndex { 1 } else { 1 << 16 };
        Self {
            flaw,
            head: AtomicUsize::new(0),
            tail: AtomicUsize::new(0),
            period: laps * (capacity + 1),
            tickets: (0..=capacity).map(|_| AtomicUsize::new(0)).collect(),
            table: Mutex::default(),
        }
    }

    fn ends(&self, shape: Shape) -> Ends<'_, T> {
        Ends {
            producers: repeat_n(self, shape.producers).map(|end| Box::new(end) as _).collect(),
            consumers: repeat_n(self, shape.consumers).map(|end| Box::new(end) as _).collect(),
        }
    }

    fn slot(&self, index: usize) -> &AtomicUsize {
        &self.tickets[index % self.tickets.len()]
    }

    fn deposit(&self, item: T) -> usize {
        let (ticket, items) = &mut *self.table.lock().unwrap();
        *ticket += 1;
        items.insert(*ticket, item);
        *ticket
    }
}

impl<T: Send> Producer<T> for &Ring<T> {
    fn push(&mut self, item: T) -> Result<(), T> {
        let tail = self.tail.load(SeqCst);
        if (tail + self.period - self.head.load(SeqCst)) % self.period >= self.tickets.len() - 1 {
            return Err(item);
        }
        let write = || self.slot(tail).store(self.deposit(item), SeqCst);
        let publish = || self.tail.store((tail + 1) % self.period, SeqCst);
        if self.flaw == Flaw::IndexBeforeValue {
            publish();
            write();
        } else {
            write();
            publish();
        }
        Ok(())
    }
}

impl<T: Send> Consumer<T> for &Ring<T> {
    fn pop(&mut self) -> Option<T> {
        loop {
            let head = self.head.load(SeqCst);
            if head == self.tail.load(SeqCst) {
                return None;
            }
            let ticket = self.slot(head).load(SeqCst);
            if self.head.compare_exchange(head, (head + 1) % self.period, SeqCst, SeqCst).is_ok() {
                return self.table.lock().unwrap().1.remove(&ticket);
            }
            if self.flaw == Flaw::EarlyEmpty {
                return None;
            }
        }
    }
}
