//! Whatever can put an item in a queue must not shorten the lifetime in the item's type: the
//! consumer would take a dangling reference for a `'static` one.

use ringway_mpmc as mpmc;
use ringway_mpsc::{bounded, intrusive, linked, unbounded};
use ringway_msqueue::{self as msqueue, epoch};
use ringway_spsc as spsc;

type Long = &'static str;

struct Node<T>(intrusive::Link, T);
ringway_mpsc::impl_linked!([T] Node<T>, 0);

fn spsc_producer<'a>(it: spsc::Producer<Long>) -> spsc::Producer<&'a str> {
    it
}

fn spsc_static_producer<'a>(
    it: spsc::StaticProducer<'a, Long>,
) -> spsc::StaticProducer<'a, &'a str> {
    it
}

fn spsc_static_queue<'a>(it: spsc::StaticQueue<Long, 4>) -> spsc::StaticQueue<&'a str, 4> {
    it
}

fn write_chunk<'a>(it: spsc::WriteChunk<'a, Long>) -> spsc::WriteChunk<'a, &'a str> {
    it
}

fn default_chunk<'a>(it: spsc::DefaultChunk<'a, Long>) -> spsc::DefaultChunk<'a, &'a str> {
    it
}

fn read_chunk<'a>(it: spsc::ReadChunk<'a, Long>) -> spsc::ReadChunk<'a, &'a str> {
    it
}

fn spsc_consumer<'a>(it: spsc::Consumer<Long>) -> spsc::Consumer<&'a str> {
    it
}

fn mpmc_queue<'a>(it: mpmc::Queue<Long>) -> mpmc::Queue<&'a str> {
    it
}

fn mpmc_static_queue<'a>(it: mpmc::StaticQueue<Long, 4>) -> mpmc::StaticQueue<&'a str, 4> {
    it
}

fn lock_free_queue<'a>(it: mpmc::LockFreeQueue<Long>) -> mpmc::LockFreeQueue<&'a str> {
    it
}

fn bounded_producer<'a>(it: bounded::Producer<Long>) -> bounded::Producer<&'a str> {
    it
}

fn unbounded_producer<'a>(it: unbounded::Producer<Long>) -> unbounded::Producer<&'a str> {
    it
}

fn linked_producer<'a>(it: linked::Producer<Long>) -> linked::Producer<&'a str> {
    it
}

fn intrusive_queue<'a>(
    it: intrusive::Queue<Box<Node<Long>>>,
) -> intrusive::Queue<Box<Node<&'a str>>> {
    it
}

fn hazard_list<'a>(it: msqueue::Queue<Long>) -> msqueue::Queue<&'a str> {
    it
}

fn hazard_segments<'a>(it: msqueue::SegmentQueue<Long>) -> msqueue::SegmentQueue<&'a str> {
    it
}

fn epoch_list<'a>(it: epoch::Queue<Long>) -> epoch::Queue<&'a str> {
    it
}

fn epoch_segments<'a>(it: epoch::SegmentQueue<Long>) -> epoch::SegmentQueue<&'a str> {
    it
}

fn main() {}
