//! A node of the list, and its ownership before it is linked.

use std::ops::Deref;
use std::ptr::{self, NonNull};

use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::SeqCst;
use ringway_primitives::sync::{Access, AtomicPtr};

use crate::reclaim::Retired;

/// The number of the first node, and so the position at which both pacers start.
pub(super) const ORIGIN: Seq = seq::origin(2);

/// What a node carries. Users cannot name this trait.
///
/// # Safety
///
/// A node is freed on any thread at any later time, so [`free`](Self::free) must touch no item.
pub unsafe trait Payload: Sized {
    /// Whether a call on hazard pointers may yield its thread. A channel's poll may not.
    const MAY_YIELD: bool;

    /// The node that a list starts with.
    fn first() -> Fresh<Self>;

    /// How much higher the next node's number is. It is asked only once that node may follow.
    fn weight(&self) -> Seq;

    /// The memory that the payload has outside the node.
    fn extra_bytes(&self) -> usize;

    /// # Safety
    ///
    /// The node must have been made as this payload's are, and nothing may use it any more.
    unsafe fn free(node: NonNull<Node<Self>>);
}

#[repr(C)]
pub struct Node<P> {
    retired: Retired,
    /// Null, a node, or [`Node::CLOSED`]. It changes only once.
    pub(super) next: AtomicPtr<Self>,
    pub(super) number: Seq,
    pub(super) access: Access,
    pub(crate) payload: P,
}

impl<P: Payload> Node<P> {
    /// The link of a node that none may follow.
    pub(super) const CLOSED: *mut Self = ptr::dangling_mut();

    #[inline(always)]
    pub(crate) fn new(payload: P) -> Self {
        // SAFETY: `retired` is the first field, and the caller of `Retired::free` has the node.
        let free = |node: NonNull<Retired>| unsafe { P::free(node.cast()) };
        Self {
            // SAFETY: the contract of `Payload`.
            retired: unsafe { Retired::new(free) },
            next: AtomicPtr::new(ptr::null_mut()),
            number: ORIGIN,
            access: Access::new(),
            payload,
        }
    }

    #[inline(always)]
    pub(crate) fn number(&self) -> Seq {
        self.number
    }

    #[inline]
    pub(crate) fn next(&self) -> Link<P> {
        // SeqCst: pairs with the exchange in `Held::set_next`, and acquires the next node's contents.
        match self.next.load(SeqCst) {
            next if next.is_null() => Link::Open,
            next if next == Self::CLOSED => Link::Closed,
            next => Link::To(next),
        }
    }

    #[inline]
    pub(crate) fn is_last(&self) -> bool {
        !matches!(self.next(), Link::To(_))
    }
}

/// What follows a node.
pub(crate) enum Link<P> {
    To(*mut Node<P>),
    /// Nothing yet.
    Open,
    /// Nothing ever.
    Closed,
}

/// A node that nobody else can reach.
pub struct Fresh<P: Payload>(NonNull<Node<P>>);

impl<P: Payload> Fresh<P> {
    /// # Safety
    ///
    /// As for [`Payload::free`].
    #[inline]
    pub(crate) unsafe fn from_raw(node: NonNull<Node<P>>) -> Self {
        Self(node)
    }

    #[inline]
    pub(super) fn as_ptr(&self) -> *mut Node<P> {
        self.0.as_ptr()
    }

    #[inline]
    pub(super) fn set_number(&mut self, number: Seq) {
        // SAFETY: the node is ours.
        unsafe { self.0.as_mut() }.number = number;
    }
}

impl<P: Payload> Deref for Fresh<P> {
    type Target = P;

    #[inline]
    fn deref(&self) -> &P {
        // SAFETY: the node is ours.
        unsafe { &self.0.as_ref().payload }
    }
}

impl<P: Payload> Drop for Fresh<P> {
    fn drop(&mut self) {
        // SAFETY: the contract of `from_raw`.
        unsafe { P::free(self.0) };
    }
}
