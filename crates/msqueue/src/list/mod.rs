//! Michael and Scott's list (PODC 1996), with any payload in its nodes.
//!
//! ```text
//!  head            tail
//!   v               v
//!  [ 7 ]-->[ 8 ]-->[ 9 ]-->[ 10 ]        a push links its node, then moves `tail`
//! ```
//!
//! Invariant: the list is never without a node, a link never changes once set, and `tail` is at the
//! last node or the one before. Whoever finds it lagging moves it on, so nobody waits for the thread
//! that linked. A node is retired only after both `head` and `tail` have left it.

use std::marker::PhantomData;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::{self, NonNull};

use ringway_primitives::CachePadded;
use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::{Relaxed, Release, SeqCst};
use ringway_primitives::sync::{Access, AtomicPtr};

use crate::reclaim::{End, Guard};

/// What a node carries.
///
/// # Safety
///
/// A node is freed on any thread at any later time, so dropping a payload must not touch an item.
pub(crate) unsafe trait Payload {
    /// The memory that the payload owns outside the node.
    const EXTRA_BYTES: usize;
}

pub(crate) struct Node<P> {
    next: AtomicPtr<Self>,
    /// One more than that of the node before.
    number: Seq,
    access: Access,
    pub(crate) payload: P,
}

// SAFETY: a node moves between threads only to be freed, which touches no item.
unsafe impl<P: Payload> Send for Node<P> {}

impl<P> Node<P> {
    #[inline]
    pub(crate) fn new(payload: P) -> Box<Self> {
        let next = AtomicPtr::new(ptr::null_mut());
        Box::new(Self { next, number: seq::origin(2), access: Access::new(), payload })
    }

    pub(crate) fn number(&self) -> Seq {
        self.number
    }

    pub(crate) fn is_last(&self) -> bool {
        self.next().is_null()
    }

    #[inline]
    fn next(&self) -> *mut Self {
        // SeqCst: pairs with the exchange in `Held::link`, and acquires the next node's contents.
        self.next.load(SeqCst)
    }
}

pub(crate) struct List<P, G> {
    head: CachePadded<AtomicPtr<Node<P>>>,
    tail: CachePadded<AtomicPtr<Node<P>>>,
    _guard: PhantomData<fn() -> G>,
}

// No user code runs inside a call, so a panic leaves the list whole.
impl<P, G> UnwindSafe for List<P, G> {}
impl<P, G> RefUnwindSafe for List<P, G> {}

// SAFETY: the list owns the payloads, and gives other threads shared references to them.
unsafe impl<P: Send, G> Send for List<P, G> {}
// SAFETY: as above.
unsafe impl<P: Send + Sync, G> Sync for List<P, G> {}

impl<P: Payload, G: Guard> List<P, G> {
    pub(crate) fn new(first: P) -> Self {
        let node = Box::into_raw(Node::new(first));
        let end = || CachePadded(AtomicPtr::new(node));
        Self { head: end(), tail: end(), _guard: PhantomData }
    }

    #[inline]
    pub(crate) fn head<'a>(&'a self, guard: &'a mut G) -> Held<'a, P, G> {
        Held::new(self, guard.protect(End::Head, &self.head), guard)
    }

    /// The last node, or the one before it.
    #[inline]
    pub(crate) fn tail<'a>(&'a self, guard: &'a mut G) -> Held<'a, P, G> {
        Held::new(self, guard.protect(End::Tail, &self.tail), guard)
    }

    /// The last node at some instant. It moves a lagging tail on to get there.
    #[inline]
    pub(crate) fn last<'a>(&'a self, guard: &'a mut G) -> Held<'a, P, G> {
        loop {
            let tail = self.tail(guard);
            let (node, next) = (tail.node.as_ptr(), tail.next());
            if next.is_null() {
                return Held::new(self, node, guard);
            }
            self.move_tail(node, next);
        }
    }

    #[inline]
    fn move_tail(&self, from: *mut Node<P>, to: *mut Node<P>) {
        // Release: pairs with `Guard::protect`. If it fails, somebody else has done it.
        let _ = self.tail.compare_exchange(from, to, Release, Relaxed);
    }
}

impl<P, G> Drop for List<P, G> {
    fn drop(&mut self) {
        let mut next = self.head.load(Relaxed);
        while !next.is_null() {
            // SAFETY: the nodes from `head` on are boxes, and no call is under way.
            next = unsafe { Box::from_raw(next) }.next.load(Relaxed);
        }
    }
}

/// A node that its guard keeps from being freed.
pub(crate) struct Held<'a, P, G> {
    list: &'a List<P, G>,
    node: NonNull<Node<P>>,
    guard: &'a mut G,
}

impl<P, G> Deref for Held<'_, P, G> {
    type Target = Node<P>;

    #[inline]
    fn deref(&self) -> &Node<P> {
        // SAFETY: the guard protects the node, and cannot move on while we borrow it.
        let node = unsafe { self.node.as_ref() };
        node.access.read();
        node
    }
}

/// What came of trying to remove the first node.
pub(crate) enum Unlinked<'a, P> {
    /// It was removed by this call. This is the payload of the new first node.
    Won(&'a P),
    /// It was removed by another thread.
    Lost,
    /// It is the only node.
    Last,
}

impl<'a, P: Payload, G: Guard> Held<'a, P, G> {
    #[inline]
    fn new(list: &'a List<P, G>, protected: *mut Node<P>, guard: &'a mut G) -> Self {
        // SAFETY: neither end of the list is ever null.
        Self { list, node: unsafe { NonNull::new_unchecked(protected) }, guard }
    }

    /// Links `new` after this node, which came from [`List::last`]. Hands it back if another thread
    /// was first.
    #[inline]
    pub(crate) fn link(self, mut new: Box<Node<P>>) -> Result<(), Box<Node<P>>> {
        new.number = self.number.wrapping_add(1);
        let new = Box::into_raw(new);
        // SeqCst: pairs with `Node::next`, and with a channel's check for sleepers after it.
        if self.next.compare_exchange(ptr::null_mut(), new, SeqCst, Relaxed).is_err() {
            // SAFETY: the box was never shared.
            return Err(unsafe { Box::from_raw(new) });
        }
        self.list.move_tail(self.node.as_ptr(), new);
        Ok(())
    }

    /// Removes and retires this node, which came from [`List::head`].
    #[inline]
    pub(crate) fn unlink(self) -> Unlinked<'a, P> {
        let (node, next) = (self.node.as_ptr(), self.next());
        if next.is_null() {
            return Unlinked::Last;
        }
        // `next` may already be freed: a link never changes, so reading it again would prove
        // nothing. Winning `head` does prove that it had not been retired when it was announced.
        self.guard.announce(next);
        // SeqCst: pairs with `Guard::protect` in the thread that will retire `next`, which releases
        // the announcement to it, and puts all pops in one order with the pushes.
        if self.list.head.compare_exchange(node, next, SeqCst, Relaxed).is_err() {
            return Unlinked::Lost;
        }
        // SAFETY: the announcement protects it for as long as the guard is borrowed.
        let first = unsafe { &*next };
        first.access.read();
        // If anything follows it, the tail has been there and cannot be lagging at our node.
        if first.is_last() {
            self.list.move_tail(node, next);
        }
        // SAFETY: both ends have left the node, only the winner gets here, and `P: Payload`.
        unsafe { self.guard.retire(node, size_of::<Node<P>>() + P::EXTRA_BYTES) };
        Unlinked::Won(&first.payload)
    }
}

#[cfg(all(test, not(loom)))]
mod tests;
