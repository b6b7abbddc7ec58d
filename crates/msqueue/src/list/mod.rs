//! Michael and Scott's list (PODC 1996), with any payload in its nodes.
//!
//! ```text
//!  head            tail
//!   v               v
//!  [ 7 ]-->[ 8 ]-->[ 9 ]-->[ 10 ]        a push links its node, then moves `tail`
//! ```
//!
//! Invariant: from its first push on the list is never without a node, a link never changes once set,
//! and `tail` is at the last node or the one before. Whoever finds it lagging moves it on, so nobody
//! waits for the thread that linked. A node is retired only after both `head` and `tail` have left it.

mod node;

use std::marker::PhantomData;
use std::mem;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::{self, NonNull};

use ringway_primitives::pause::Pacer;
use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::AtomicPtr;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};
use ringway_primitives::{CachePadded, cold_path, const_fn};

pub(crate) use self::node::Link;
use self::node::ORIGIN;
pub use self::node::{Fresh, Node, Payload};
use crate::reclaim::{End, Guard};

pub struct List<P: Payload, G> {
    pub(crate) head: CachePadded<Side<P>>,
    pub(crate) tail: CachePadded<Side<P>>,
    _guard: PhantomData<fn() -> G>,
}

pub(crate) struct Side<P> {
    node: AtomicPtr<Node<P>>,
    /// Kept here so that it outlasts each node.
    pub(crate) pacer: Pacer,
}

// No user code runs inside a call, so a panic leaves the list whole.
impl<P: Payload, G> UnwindSafe for List<P, G> {}
impl<P: Payload, G> RefUnwindSafe for List<P, G> {}

// SAFETY: the list owns the payloads, and gives other threads shared references to them.
unsafe impl<P: Payload + Send, G> Send for List<P, G> {}
// SAFETY: as above.
unsafe impl<P: Payload + Send + Sync, G> Sync for List<P, G> {}

impl<P: Payload, G: Guard> List<P, G> {
    const_fn! {
        #[inline]
        pub(crate) const fn new() -> Self {
            let head = Side { node: AtomicPtr::new(ptr::null_mut()), pacer: Pacer::new(ORIGIN) };
            let tail = Side { node: AtomicPtr::new(ptr::null_mut()), pacer: Pacer::new(ORIGIN) };
            Self { head: CachePadded(head), tail: CachePadded(tail), _guard: PhantomData }
        }
    }

    /// The common case of [`head`](Self::head) or [`tail`](Self::tail). It may fail for any reason.
    #[inline(always)]
    pub(crate) fn try_hold<'a>(&'a self, end: End, guard: &'a mut G) -> Option<Held<'a, P, G>> {
        let side = match end {
            End::Head => &self.head,
            End::Tail => &self.tail,
        };
        let node = NonNull::new(guard.try_protect(end, &side.node).ok()?)?;
        Some(Held { list: self, node, guard })
    }

    /// The first node, unless the list had none at some instant of the call.
    #[inline(always)]
    pub(crate) fn head<'a>(&'a self, guard: &'a mut G) -> Option<Held<'a, P, G>> {
        loop {
            if let Some(node) = NonNull::new(guard.protect(End::Head, &self.head.node)) {
                return Some(Held { list: self, node, guard });
            }
            cold_path();
            // SeqCst: pairs with the exchange in `start`, which puts "empty" in one order with it.
            if self.head.node.load(SeqCst).is_null() {
                return None;
            }
        }
    }

    /// The last node, or the one before it.
    #[inline(always)]
    pub(crate) fn tail<'a>(&'a self, guard: &'a mut G) -> Held<'a, P, G> {
        loop {
            match NonNull::new(guard.protect(End::Tail, &self.tail.node)) {
                Some(node) => return Held { list: self, node, guard },
                None => self.start(),
            }
        }
    }

    /// The last node at some instant. It moves a lagging tail on to get there.
    #[inline]
    pub(crate) fn last<'a>(&'a self, guard: &'a mut G) -> Held<'a, P, G> {
        loop {
            let tail = self.tail(guard);
            let (node, next) = (tail.node, tail.next());
            match next {
                Link::To(next) => self.move_tail(node.as_ptr(), next),
                Link::Open | Link::Closed => return Held { list: self, node, guard },
            }
        }
    }

    /// How many items there are, given how many have come up to the last node and gone from the first.
    pub(crate) fn count(
        &self,
        pushed: impl FnOnce(&Node<P>) -> Seq,
        popped: impl FnOnce(&Node<P>) -> Seq,
    ) -> usize {
        let guard = &mut G::enter();
        if self.head(guard).is_none() {
            return 0;
        }
        let pushed = pushed(&self.last(guard));
        self.head(guard).map_or(0, |first| seq::lead(popped(&first), pushed))
    }

    /// Gives the list its first node. Nothing is linked or unlinked until `tail` has it too.
    #[cold]
    #[inline(never)]
    fn start(&self) {
        let node = P::first();
        // SeqCst: pairs with `head`. Acquire: pairs with the winner's, for the node that we pass on.
        match self.head.node.compare_exchange(ptr::null_mut(), node.as_ptr(), SeqCst, Acquire) {
            Ok(none) => self.move_tail(none, mem::ManuallyDrop::new(node).as_ptr()),
            Err(first) => self.move_tail(ptr::null_mut(), first),
        }
    }

    #[inline]
    fn move_tail(&self, from: *mut Node<P>, to: *mut Node<P>) {
        // Release: pairs with `Guard::protect`. If it fails, somebody else has done it.
        let _ = self.tail.node.compare_exchange(from, to, Release, Relaxed);
    }
}

impl<P: Payload, G> Drop for List<P, G> {
    fn drop(&mut self) {
        let mut next = self.head.node.load(Relaxed);
        while let Some(node) = NonNull::new(next).filter(|_| next != Node::CLOSED) {
            // SAFETY: the nodes from `head` on are the list's, and no call is under way.
            next = unsafe { node.as_ref() }.next.load(Relaxed);
            // SAFETY: likewise.
            unsafe { P::free(node) };
        }
    }
}

/// A node that its guard keeps from being freed.
pub(crate) struct Held<'a, P: Payload, G> {
    list: &'a List<P, G>,
    node: NonNull<Node<P>>,
    guard: &'a mut G,
}

impl<P: Payload, G> Deref for Held<'_, P, G> {
    type Target = Node<P>;

    #[inline(always)]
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
    Last { is_closed: bool },
}

impl<'a, P: Payload, G: Guard> Held<'a, P, G> {
    /// Links `new` after this node, which `tail` has reached. Hands it back if another thread was
    /// first.
    #[inline]
    pub(crate) fn link(&self, mut new: Fresh<P>) -> Result<(), Fresh<P>> {
        new.set_number(self.number.wrapping_add(self.payload.weight()));
        if !self.set_next(new.as_ptr()) {
            return Err(new);
        }
        self.list.move_tail(self.node.as_ptr(), mem::ManuallyDrop::new(new).as_ptr());
        Ok(())
    }

    /// Lets no node follow this one. Returns `false` if one already does.
    #[cfg(feature = "channel")]
    pub(crate) fn close(&self) -> bool {
        self.set_next(Node::CLOSED) || self.is_last()
    }

    #[inline]
    fn set_next(&self, next: *mut Node<P>) -> bool {
        // SeqCst: pairs with `Node::next`, and with a channel's check for sleepers after it.
        self.next.compare_exchange(ptr::null_mut(), next, SeqCst, Relaxed).is_ok()
    }

    /// Removes and retires this node, which came from [`List::head`].
    #[inline]
    pub(crate) fn unlink(self) -> Unlinked<'a, P> {
        let next = match self.next() {
            Link::To(next) => next,
            Link::Open => return Unlinked::Last { is_closed: false },
            Link::Closed => return Unlinked::Last { is_closed: true },
        };
        let (node, bytes) = (self.node, size_of::<Node<P>>() + self.payload.extra_bytes());
        // `next` may already be freed: a link never changes, so reading it again would prove
        // nothing. Winning `head` does prove that it had not been retired when it was announced.
        self.guard.announce(next);
        // SeqCst: pairs with `Guard::protect` in the thread that will retire `next`, which releases
        // the announcement to it, and puts all pops in one order with the pushes.
        if self.list.head.node.compare_exchange(node.as_ptr(), next, SeqCst, Relaxed).is_err() {
            return Unlinked::Lost;
        }
        // SAFETY: the announcement protects it for as long as the guard is borrowed.
        let first = unsafe { &*next };
        first.access.read();
        // If anything follows it, the tail has been there and cannot be lagging at our node.
        if first.is_last() {
            self.list.move_tail(node.as_ptr(), next);
        }
        // SAFETY: both ends have left the node, and only the winner gets here.
        unsafe { self.guard.retire(node.cast(), bytes, P::MAY_YIELD) };
        Unlinked::Won(&first.payload)
    }
}

#[cfg(all(test, not(loom)))]
mod tests;
