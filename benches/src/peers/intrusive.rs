//! cordyceps's intrusive queue, with a box for each item.

use std::ptr::NonNull;
use std::sync::Arc;

use cordyceps::mpsc_queue::{Links, OwnedConsumer};
use cordyceps::{Linked, MpscQueue};
use ringway_bench_harness::contender;

/// An item with the links that cordyceps needs.
#[repr(C)]
pub struct Node<T> {
    links: Links<Self>,
    item: T,
}

// SAFETY: a boxed node stays at one address while the queue has its pointer, and `links` is the
// first field of a `repr(C)` struct, so it has that same address.
unsafe impl<T> Linked<Links<Self>> for Node<T> {
    type Handle = Box<Self>;

    #[inline]
    fn into_ptr(node: Box<Self>) -> NonNull<Self> {
        Box::leak(node).into()
    }

    #[inline]
    unsafe fn from_ptr(node: NonNull<Self>) -> Box<Self> {
        // SAFETY: the queue gives back each pointer from `into_ptr` once.
        unsafe { Box::from_raw(node.as_ptr()) }
    }

    #[inline]
    unsafe fn links(node: NonNull<Self>) -> NonNull<Links<Self>> {
        node.cast()
    }
}

contender! {
    Cordyceps = "cordyceps", (Arc<MpscQueue<Node<T>>>, OwnedConsumer<Node<T>>),
    open: |shape| {
        let stub = Box::new(Node { links: Links::new_stub(), item: T::default() });
        let queue = Arc::new(MpscQueue::new_with_stub(stub));
        shape.mpsc((Arc::clone(&queue), queue.consume_owned()))
    },
    put: |tx, item| tx.enqueue(Box::new(Node { links: Links::new(), item })),
    pop: |rx| rx.try_dequeue().ok().map(|node| node.item),
}
